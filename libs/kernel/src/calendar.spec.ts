import { addDays, ageOn, benefitYear, calendarMonthOf, daysBetween, isCalendarDate, parseCompactDate } from '.';

describe('calendar dates', () => {
  test('only real days are dates', () => {
    const texts = ['2024-02-29', '2026-02-29', '2100-02-29', '2026-13-01', '2026-1-1'];
    expect(texts.map(isCalendarDate)).toEqual([true, false, false, false, false]);
    expect(parseCompactDate('20261005')).toBe('2026-10-05');
  });

  test('days are counted across leap days and changes of clock', () => {
    expect(daysBetween('2025-11-02', '2026-11-02')).toBe(365);
    expect(daysBetween('2023-11-02', '2024-11-02')).toBe(366);
    expect(addDays('2026-03-01', -1)).toBe('2026-02-28');
  });

  test('days are added within a month and past its ends', () => {
    expect([-9, -8, 1, 19, 20].map((days) => addDays('2026-02-09', days))).toEqual([
      '2026-01-31',
      '2026-02-01',
      '2026-02-10',
      '2026-02-28',
      '2026-03-01',
    ]);
    expect(calendarMonthOf('2024-02-10')).toEqual({ from: '2024-02-01', to: '2024-02-29' });
  });

  test('a member turns 18 on the birthday', () => {
    expect([ageOn('2008-10-15', '2026-10-14'), ageOn('2008-10-15', '2026-10-15')]).toEqual([17, 18]);
  });

  test('a benefit year is named after its first day', () => {
    expect([benefitYear('2026-06-30', '07-01'), benefitYear('2026-07-01', '07-01')]).toEqual([2025, 2026]);
  });
});
