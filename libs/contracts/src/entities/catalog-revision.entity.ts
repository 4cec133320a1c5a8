import { Entity, PrimaryColumn } from 'typeorm';

/** One row, which a trigger changes whenever a table of the catalog does. */
@Entity('catalog_revision')
export class CatalogRevisionEntity {
  @PrimaryColumn('uuid') revision!: string;
}
