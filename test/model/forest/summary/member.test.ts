import { expect, it } from 'vitest';
import { classWording, spell } from '../../../../src/model/forest/summary/wording.js';
import * as column from '../../../../src/model/forest/tree/columns.js';
import { planModel } from '../../../../src/model/plan.js';
import { KeyModel } from '../../../../src/pipeline/shard/key-model.js';
import { settingsWith } from '../../../support/pipeline.js';
import { stream } from '../streams.js';

/** Every leaf of every member, as its conditions and then its outcome. */
function describeRun(records, model = {}) {
  const keyModel = new KeyModel(planModel(settingsWith({ model }).model), { first: 0, count: 20 });
  for (const { y, ...features } of records) {
    keyModel.forecast({ names: Object.keys(features), values: Object.values(features) });
    keyModel.learnLatest({ target: y });
  }
  const members = keyModel.summarise({ first: 0, count: 20 });
  const lines = (rule) =>
    'outcome' in rule
      ? [rule.outcome]
      : rule.branches.flatMap(({ condition, rule }) => lines(rule).map((line) => `${condition} | ${line}`));
  return { members, lines: members.flatMap(({ rule }) => lines(rule())) };
}

it("states cuts and outcomes in the user's names and units", () => {
  const records = stream(1500, (random) => {
    const [pressure, sky] = [1000 + 10 * random.below(2), ['clear', 'rain', 'fog'][random.below(3)]];
    const noise = random.normal();
    return { pressure, sky, noise, y: (pressure > 1000 && sky === 'rain' ? 700 : 500) + random.normal() };
  });
  const { members, lines } = describeRun(records);
  const wet = lines.filter((line) => line.includes('pressure > 1000 |') && /sky is "rain" \|.*, from/.test(line));
  expect(wet.length).toBeGreaterThan(0);
  for (const line of wet) expect(line).toMatch(/\| about (69\d|70\d)(\.\d)?, from [\d,]+ events?$/);
  const use = (name) => members.reduce((sum, { featureUse }) => sum + (featureUse.get(name) ?? 0), 0);
  expect(Math.min(use('pressure'), use('sky'))).toBeGreaterThan(3 * use('noise'));
});

it('names the likelier of two classes at each leaf', () => {
  const records = stream(1000, (random) => {
    const [a, b] = [random.below(2), random.below(2)];
    return { a, b, y: a === b ? 'same' : 'differ' };
  });
  const { lines } = describeRun(records, { task: 'classification' });
  const mixed = lines.filter((line) => line.includes('a > 0 |') && line.includes('b ≤ 0 |'));
  expect(mixed.length).toBeGreaterThan(0);
  for (const line of mixed) expect(line).toMatch(/\| "differ" \(\d+%\)/);
});

it('says what it forecasts while the target is constant', () => {
  expect(new Set(describeRun(stream(20, () => ({ y: 2.5 }))).lines)).toEqual(new Set(['about 2.5']));
});

it.each([
  [212.3456, 50, '212.3'],
  [9.0000001, 7, '9'],
  [1_000_000_012.345, 5, '1000000012.3'],
  [0, 1, '0'],
])('spells %d with a spread of %d as %s', (value, spread, text) => expect(spell(value, spread)).toBe(text));

it.each([
  [column.LAST_TARGET, 0, false, '(lag 1) is "up"'],
  [column.LAST_TARGET, 0, true, '(lag 1) is not "up"'],
  [column.FIRST_STEP, 0, false, '(lag 1) changed to "up"'],
  [column.FIRST_STEP, -1, false, '(lag 1) did not change from "up"'],
  [column.SECOND_STEP, 0, true, '(lag 2) changed from "up"'],
  [column.GUIDE, 1, true, '(first estimate of "up") < 27%'],
])('words column %i above %d (negated: %s) as %s', (derived, cut, isNegated, text) => {
  expect(classWording(['up'], 0, isNegated).sides(derived, cut)[1]).toBe(text);
});
