const { claimFile, enrollmentFile } = require('./x12');

/** 4 units of counseling pay 90.00 from Medicaid, at 22.50 a unit. They are billed at 25.00 a unit. */
function visit(day, units = 4, more = {}) {
  const date = day.length === 10 ? day : `2026-10-${day}`;
  return { date, units, billed: units * 25, service: 'H0004:HE', ...more };
}

/** What the provider and staff do for one story's two members. A line is named as `A1`: submission A, line 1. */
class Scene {
  constructor(player, { id, member, other }) {
    Object.assign(this, { player, id, member, other });
  }

  /** The newest claim that has that line's control number. */
  claim(line) {
    const rows = this.player.claims.filter((row) => row.lineControlNumber === this.id + line);
    return rows.map((row) => row.claimNumber).sort()[rows.length - 1];
  }

  daysAgo(days) {
    return new Date(Date.parse(this.player.began) - days * 86_400_000).toISOString().slice(0, 10);
  }

  /** `late` is how many days before the first step its file was made. It is made today by default. */
  bill(letter, lines, { late, ...more } = {}) {
    const submission = { control: this.id + letter, member: this.member, lines: [lines].flat(), ...more };
    this.player.queue(claimFile, late ? this.daysAgo(late) : undefined, submission);
  }

  replace(letter, lines, more) {
    this.bill(letter, lines, { replaces: this.claim(`${letter}1`), ...more });
  }

  void(letter, lines, more) {
    this.bill(letter, lines, { voids: this.claim(`${letter}1`), ...more });
  }

  enroll(made, days) {
    this.player.queue(enrollmentFile, made, { member: this.member, ...days });
  }

  act(action, line, reason, ...more) {
    return this.player.office.run('claims', action, this.claim(line), ...(reason ? ['--reason', reason] : []), ...more);
  }
}

/** Plays a step of many stories at once, so that they share their files. */
class Player {
  constructor(office, firstControlNumber) {
    Object.assign(this, { office, control: firstControlNumber });
  }

  queue(write, made = this.today, item) {
    const key = `${write.name} ${made} ${Boolean(item.stay)}`;
    if (!this.files.has(key)) this.files.set(key, { write, made, items: [] });
    this.files.get(key).items.push(item);
  }

  /** Each move is a story's cast, and its step for that day. */
  async play(today, moves) {
    Object.assign(this, { today, files: new Map(), claims: await this.office.on(today).run('claims', 'list') });
    for (const [cast, step] of moves) await step?.(new Scene(this, cast));
    for (const { write, made, items } of this.files.values()) {
      await this.office.run('submit', this.office.write(`${++this.control}.x12`, write(made, this.control, items)));
    }
  }
}

/**
 * Each story is played twice, on members of its own: with a weekly run after each step, and with none at all.
 * A story's place in its list gives its members, so adding one needs a new backup.
 */
function castsOf(stories) {
  return ['finalized', 'open'].flatMap((way, half) =>
    stories.flatMap((story, at) => {
      if ((story.only ?? way) !== way) return [];
      const serial = 100 * half + at + 1;
      const plan = story.local ? 'MHNON25STD' : 'MHMCD25STD';
      const person = (uci, like = uci) => ({ uci: `${uci}`, name: `N${like}`, born: '1980-03-14', plan });
      const uci = 5_000_000 + serial * 10;
      return { story, way, id: `S${serial}`, member: person(uci), other: person(uci + 1, story.twin ? uci : uci + 1) };
    }),
  );
}

module.exports = { castsOf, Player, visit };
