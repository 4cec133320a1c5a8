import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum';

const listed = (key: string, handler: object): string[] => (Reflect.getMetadata(key, handler) ?? []) as string[];

/** The media types of a route's raw body, from `@ApiConsumes`. */
export function uploadTypes(handler: object): string[] {
  return listed('swagger/apiConsumes', handler).filter((type) => type !== 'application/json');
}

/** The media types of a route's download, from `@ApiProduces`. */
export function downloadTypes(handler: object): string[] {
  return listed('swagger/apiProduces', handler);
}

/** Whether the method has a `@Body` or a `@Query` parameter. */
export function takes(part: 'BODY' | 'QUERY', controller: object, method: string): boolean {
  const parameters = (Reflect.getMetadata(ROUTE_ARGS_METADATA, controller, method) ?? {}) as object;
  return Object.keys(parameters).some((key) => key.startsWith(`${RouteParamtypes[part]}:`));
}

export function isWrite({ method }: { method: string }): boolean {
  return method !== 'GET' && method !== 'HEAD';
}
