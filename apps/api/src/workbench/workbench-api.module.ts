import { type MiddlewareConsumer, Module, type NestModule, RequestMethod } from '@nestjs/common';
import { builtFiles, workbenchPage } from './built-files';

@Module({})
export class WorkbenchApiModule implements NestModule {
  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(builtFiles, workbenchPage).forRoutes({ path: '{*path}', method: RequestMethod.GET });
  }
}
