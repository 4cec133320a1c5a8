export * from './log.service';
export * from './logging.module';
