import { type DynamicModule, Module } from '@nestjs/common';
import { Clock, Settings } from '#kernel';
import { Database } from './database';

@Module({})
export class DatabaseModule {
  /** Gives every library the database, the settings and the clock. */
  static forRoot(settings: Settings, clock: Clock): DynamicModule {
    return {
      module: DatabaseModule,
      global: true,
      providers: [{ provide: Settings, useValue: settings }, { provide: Clock, useValue: clock }, Database],
      exports: [Settings, Clock, Database],
    };
  }
}
