export * from './byte-source';
export * from './decode-text';
export { type EightBitOptions, UNREADABLE } from './eight-bit-decoder';
export * from './zip';
