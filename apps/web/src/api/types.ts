import type { components, paths } from '../../dist/api-schema';

export type Schema<Name extends keyof components['schemas']> = components['schemas'][Name];

export type Method = 'get' | 'post' | 'put' | 'patch' | 'delete';

export type PathWith<M extends Method> = {
  [P in keyof paths]: paths[P] extends Record<M, object> ? P : never;
}[keyof paths];

type JsonOf<Message> = Message extends { content: { 'application/json': infer Json } } ? Json : never;

export type Reply<P extends keyof paths, M extends Method = 'get'> = paths[P][M] extends { responses: infer Responses }
  ? JsonOf<Responses[keyof Responses & (200 | 201 | 202)]>
  : never;

export type Body<P extends keyof paths, M extends Method = 'post'> = paths[P][M] extends { requestBody?: infer Message }
  ? JsonOf<Message>
  : never;

export type Params<P extends keyof paths, M extends Method = 'get'> = paths[P][M] extends { parameters: infer All }
  ? Pick<All, keyof All & ('path' | 'query')>
  : never;

export type Query<P extends keyof paths> = Params<P> extends { query?: infer Fields } ? NonNullable<Fields> : never;

/** A row of a list. */
export type Item<P extends keyof paths> = Reply<P> extends { items: (infer Row)[] } ? Row : never;

export type Permission = Schema<'Me'>['permissions'][number];
