/** Text from the state's file as we store it. PostgreSQL cannot hold a NUL, and no file may steer a terminal. */
export function storable(text: string): string {
  return text.replace(/[^ -~]/g, '?').slice(0, 200);
}
