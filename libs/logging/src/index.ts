export * from './log.service';
export * from './logging.module';
export * from './source-stack';
