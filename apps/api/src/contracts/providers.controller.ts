import { Body, Controller, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { Actor } from '#access';
import { DirectoryService, type Provider } from '#contracts';
import type { FormerRecord, Written } from '#reference';
import type { Page } from '#database';
import { Allow, Caller } from '../http/access.guard';
import { NewProvider, ProviderEdit, ProviderPath, SearchQuery } from './contracts.dto';

@ApiTags('Providers')
@Controller('v1/providers')
export class ProvidersController {
  constructor(private readonly directory: DirectoryService) {}

  @Get()
  @Allow('reference.read')
  @ApiOperation({ summary: 'Search providers, which all boards share' })
  list(@Query() query: SearchQuery): Promise<Page<Provider>> {
    return this.directory.providers(query);
  }

  @Post()
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Add a provider. Only the state gives it a vendor or a bank account' })
  add(@Caller() actor: Actor, @Body() body: NewProvider): Promise<Written<Provider>> {
    return this.directory.addProvider(actor, body);
  }

  @Get(':upi')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Show a provider' })
  show(@Param() { upi }: ProviderPath): Promise<Provider> {
    return this.directory.provider(upi);
  }

  @Get(':upi/history')
  @Allow('reference.read')
  @ApiOperation({ summary: 'Show a provider as it stood before each change' })
  async history(@Param() { upi }: ProviderPath): Promise<Page<FormerRecord<Provider>>> {
    return { items: await this.directory.providerHistory(upi), next: null };
  }

  @Patch(':upi')
  @Allow('contracts.write')
  @ApiOperation({ summary: 'Edit a provider. Only the state changes more than its 835 version' })
  edit(@Caller() actor: Actor, @Param() { upi }: ProviderPath, @Body() body: ProviderEdit): Promise<Written<Provider>> {
    return this.directory.editProvider(actor, upi, body);
  }
}
