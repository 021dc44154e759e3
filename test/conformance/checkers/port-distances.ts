import assert from 'node:assert/strict';
import { median } from 'd3-array';
import { findSeaDistance } from '../../../src/sea/index.ts';

const MOST_MEDIAN_PERCENT = 1.7;
const LEAST_SHARE_WITHIN_5 = 28 / 30;

export const handles = (name) => name.startsWith('port-distances');

export async function check({ cases }, run) {
  const errors = cases.map(({ from, to, origin, destination, published_nm }) => {
    const nm = findSeaDistance(origin, destination, { appendEnds: true, unit: 'nm' });
    const percent = Math.abs(nm / published_nm - 1) * 100;
    if (percent > 5) run.note(`${from} to ${to}: ${nm.toFixed(0)} nautical miles, published ${published_nm}`);
    return percent;
  });
  const within = errors.filter((percent) => percent <= 5).length;
  run.note(`median error ${median(errors).toFixed(2)}%, ${within} of ${errors.length} within 5%`);
  await run.test('median error', () =>
    assert.ok(median(errors) <= MOST_MEDIAN_PERCENT, `over ${MOST_MEDIAN_PERCENT}%`),
  );
  await run.test('share within 5%', () => assert.ok(within / errors.length >= LEAST_SHARE_WITHIN_5, 'under 28 in 30'));
}
