import { promisify } from 'node:util';
import { constants, gunzip, gzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import { Catalogs } from '#contracts';
import { Database } from '#database';
import { type Cents, required, unique } from '#kernel';
import { Roster } from '#membership';
import { StateSettings } from '../state-settings';
import { CLAIMS_IN_A_SET, type ExtractHeading, ExtractWriter, OUTBOUND_COLUMNS, type OutboundClaim } from './write-837';

const pack = promisify(gzip);
const unpack = promisify(gunzip);

/** The bytes of each extract, a transaction set at a time. */
@Injectable()
export class ExtractFiles {
  constructor(
    private readonly database: Database,
    private readonly catalogs: Catalogs,
    private readonly roster: Roster,
    private readonly settings: StateSettings,
  ) {}

  /** Writes the claims that the extract has gathered, in the open transaction. With none, it stores nothing. */
  async store(heading: ExtractHeading): Promise<{ claims: number; net: Cents }> {
    const catalog = await this.catalogs.current();
    const writer = new ExtractWriter(heading, this.settings);
    let position = 0;
    const insert = async (text: string): Promise<void> => {
      const sql = 'INSERT INTO state_extract_chunks (extract_id, position, content) VALUES ($1, $2, $3)';
      await this.database.execute(sql, [heading.id, position++, await pack(text, { level: constants.Z_BEST_SPEED })]);
    };
    const sql = `SELECT ${OUTBOUND_COLUMNS} FROM state_claims JOIN claim_rows USING (claim_number)
      WHERE extract_id = $1 AND standing = 'sent' AND NOT reversal ORDER BY claim_number`;
    for await (const claims of this.database.stream<OutboundClaim>(sql, [heading.id], CLAIMS_IN_A_SET)) {
      const members = await this.roster.load(unique(claims.map((claim) => claim.uci)));
      const set = claims.map((claim) => ({
        claim,
        member: required(members.get(claim.uci), `member ${claim.uci}`),
        provider: catalog.provider(claim.upi),
      }));
      await insert(writer.addSet(set));
    }
    if (writer.claims > 0) await insert(writer.end());
    return { claims: writer.claims, net: writer.net };
  }

  /** Each piece ends with a whole claim. */
  async *read(extractId: number): AsyncGenerator<string> {
    const sql = 'SELECT content FROM state_extract_chunks WHERE extract_id = $1 AND position = $2';
    for (let position = 0; ; position++) {
      const chunk = await this.database.first<{ content: Buffer }>(sql, [extractId, position]);
      if (!chunk) return;
      yield (await unpack(chunk.content)).toString('latin1');
    }
  }
}
