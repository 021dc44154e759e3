import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { renderFigure } from '../../src/plots/figure.ts';

const figure = (name) => (Plot) => {
  const rows = [0, 1, 2].map((x) => ({ x, y: x * x, name }));
  return {
    title: name,
    subtitle: name,
    panels: [
      {
        x: { label: 'Time (s)' },
        y: { label: `Height (m) ${name}` },
        color: { label: 'Series' },
        marks: [Plot.line(rows, { x: 'x', y: 'y', stroke: 'name', title: 'name', ariaLabel: 'name', clip: true })],
      },
      {
        color: { label: 'Power (kW)', scheme: 'viridis' },
        legend: [{ label: 'Limit', color: 'red', shape: 'dashed' }],
        marks: [Plot.dot(rows, { x: 'x', y: 'y', fill: 'y' })],
      },
    ],
  };
};

test('a figure is one SVG that holds its title, axis labels and legends', async () => {
  const svg = await renderFigure(figure('Buoy'));
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg.match(/<svg/g)).toHaveLength(1);
  for (const text of ['Buoy', 'Time (s)', 'Height (m) Buoy', 'Series', 'Power (kW)', 'Limit']) {
    expect(svg).toContain(`>${text}</text>`);
  }
  expect(await renderFigure(figure('Buoy'))).toBe(svg);
}, 30_000);

test('a heading that is too long for a narrow figure is wrapped, and loses no word', async () => {
  const title = 'Significant wave height and energy period at the outer buoy';
  const svg = await renderFigure(() => ({ title, widthPx: 360, panels: [] }));
  const lines = Array.from(svg.matchAll(/>([^<]+)<\/text>/g), ([, line]) => line);
  expect([lines.length, lines.join(' ')]).toEqual([2, title]);
});

test("users' text stays text", async () => {
  const svg = await renderFigure(figure('"><script>a & b</script>\u0001\ud800'));
  expect(XMLValidator.validate(svg)).toBe(true);
  expect(svg).not.toContain('<script');
  expect(svg).toContain('&quot;&gt;&lt;script&gt;a &amp; b&lt;/script&gt;\ufffd\ufffd');
}, 30_000);
