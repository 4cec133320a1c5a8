import { type DynamicModule, Module } from '@nestjs/common';
import { Settings } from '#kernel';
import { DatabaseService } from './database.service';

@Module({})
export class DatabaseModule {
  /** Gives every library the database and the settings. */
  static forRoot(settings: Settings): DynamicModule {
    return {
      module: DatabaseModule,
      global: true,
      providers: [{ provide: Settings, useValue: settings }, DatabaseService],
      exports: [Settings, DatabaseService],
    };
  }
}
