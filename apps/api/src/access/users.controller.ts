import { Body, Controller, Get, HttpCode, Param, Post, Put, Query } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type AuthenticatedActor, type User, UserService, type UserWithPassword } from '#access';
import { CatalogService } from '#contracts';
import type { Page } from '#database';
import { Allow, Caller } from '../http/access.guard';
import { PageQuery } from '../http/fields';
import { GrantBody, NewUserBody, ResetPasswordBody } from './access.dto';
import { knownGrant } from './known-grant';

@ApiTags('Users and tokens')
@Controller('v1/users')
export class UsersController {
  constructor(
    private readonly users: UserService,
    private readonly catalogs: CatalogService,
  ) {}

  @Get()
  @Allow('access.write')
  @ApiOperation({ summary: 'List users' })
  list(@Query() query: PageQuery): Promise<Page<User>> {
    return this.users.list(query);
  }

  @Post()
  @Allow('access.write')
  @ApiOperation({ summary: 'Make a user' })
  async create(@Caller() caller: AuthenticatedActor, @Body() body: NewUserBody): Promise<UserWithPassword> {
    return this.users.create(caller, { name: body.name, ...(await knownGrant(this.catalogs, body)) }, body.password);
  }

  @Put(':name/roles')
  @Allow('access.write')
  @ApiOperation({ summary: "Replace a user's roles and scope" })
  async grant(
    @Caller() caller: AuthenticatedActor,
    @Param('name') name: string,
    @Body() body: GrantBody,
  ): Promise<User> {
    return this.users.grant(caller, name, await knownGrant(this.catalogs, body));
  }

  @Post(':name/disable')
  @HttpCode(200)
  @Allow('access.write')
  @ApiOperation({ summary: "End a user's access at once, with the tokens that they made" })
  disable(@Caller() caller: AuthenticatedActor, @Param('name') name: string): Promise<User> {
    return this.users.disable(caller, name);
  }

  @Post(':name/enable')
  @HttpCode(200)
  @Allow('access.write')
  @ApiOperation({ summary: 'Let a disabled or locked user sign in again' })
  enable(@Caller() caller: AuthenticatedActor, @Param('name') name: string): Promise<User> {
    return this.users.enable(caller, name);
  }

  @Post(':name/password')
  @HttpCode(200)
  @Allow('access.write')
  @ApiOperation({ summary: 'Give a user a new password, and end their sign-ins' })
  resetPassword(
    @Caller() caller: AuthenticatedActor,
    @Param('name') name: string,
    @Body() body: ResetPasswordBody,
  ): Promise<UserWithPassword> {
    return this.users.setPassword(caller, name, body.password);
  }
}
