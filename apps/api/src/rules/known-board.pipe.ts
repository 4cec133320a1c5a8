import { Injectable, type PipeTransform } from '@nestjs/common';
import { CatalogService } from '#contracts';
import { notFound } from '#kernel';

/** Refuses a board that does not exist, in the same words as one outside the caller's scope. */
@Injectable()
export class KnownBoardPipe implements PipeTransform {
  constructor(private readonly catalogs: CatalogService) {}

  async transform<Request extends { board?: string }>(request: Request): Promise<Request> {
    const { board } = request;
    if (board !== undefined && !(await this.catalogs.current()).findBoard(board)) throw notFound(`board ${board}`);
    return request;
  }
}
