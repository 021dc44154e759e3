import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seriousFindings, useSite } from '../support/browser.ts';
import { netcdf3 } from '../support/field-files.ts';

const site = useSite();

const SLOW = { timeout: 60_000 };
const picture = (page) => page.locator('.overlay-canvas').evaluate((canvas) => canvas.toDataURL());

/** How many pixels of the map's lines have about this colour. */
const pixelsOf = (page, color) =>
  page.locator('.leaflet-overlay-pane canvas').evaluate((canvas, wanted) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let i = 0; i < data.length; i += 4)
      if (data[i + 3] > 100 && wanted.every((value, k) => Math.abs(data[i + k] - value) < 6)) count++;
    return count;
  }, color);

test('the made-up sample gives a voyage at first start, and the slider moves the weather and the vessel', async () => {
  const page = await site.open('/?page=voyage');
  expect(await page.getByRole('region', { name: 'The voyage' }).innerText()).toMatch(
    /Optimised.*Saving: [1-9].*Shortest/s,
  );
  expect(await page.locator('.notice').first().innerText()).toContain('made up');
  await expect.poll(() => pixelsOf(page, [11, 63, 168]), SLOW).toBeGreaterThan(300);
  expect(await pixelsOf(page, [61, 74, 82])).toBeGreaterThan(100);
  expect(await page.locator('img.plot').count()).toBe(2);
  expect(await seriousFindings(page)).toEqual([]);

  const vessel = () => page.getByTitle('The vessel at the chosen time').boundingBox();
  const [before, start] = [await picture(page), await vessel()];
  await page.getByRole('slider').fill('40');
  await expect.poll(async () => (await picture(page)) !== before && (await vessel()).x < start.x - 50, SLOW).toBe(true);

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'GPX' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('<rtept lat="41.3000000" lon="2.2500000">');
});

test('Simulate draws the tracks by outcome, in Spanish too', async () => {
  const page = await site.open('/?page=voyage&mode=simulate&seeds=3', { locale: 'es-ES' });
  expect(await page.getByRole('region', { name: 'Los viajes' }).innerText()).toMatch(
    /Éxito.*Llegaron: 6.*Sin tiempo: 6/s,
  );
  for (const color of [
    [0, 120, 90],
    [106, 61, 154],
  ])
    await expect.poll(() => pixelsOf(page, color), SLOW).toBeGreaterThan(100);
  expect(await seriousFindings(page)).toEqual([]);
});

test('an uploaded field is chosen, and a voyage that outlasts it says so', async () => {
  const page = await site.open('/?page=voyage&fields=none&vessel=boat&from=40,4&to=40,4', { signedIn: true });
  const file = netcdf3(
    { time: 2, lat: 2, lon: 2 },
    {
      time: [['time'], [0, 2], { units: 'hours since 2026-03-01' }],
      lat: [['lat'], [38, 39]],
      lon: [['lon'], [4, 6]],
      swh: [
        ['time', 'lat', 'lon'],
        [1, 2, 3, 4, 1, 2, 3, 4],
      ],
    },
  );
  await page.getByText('Import a field').click();
  await page
    .getByLabel('NetCDF or GRIB files')
    .setInputFiles({ name: 'waves.nc', mimeType: 'application/x-netcdf', buffer: Buffer.from(file) });
  await page.getByLabel('Id of the field').fill('short');
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect.poll(() => page.getByLabel('short').isChecked(), SLOW).toBe(true);
  for (const x of [700, 1000]) await page.mouse.click(x, 420);
  expect(await page.getByRole('alert').innerText()).toMatch(/beyond the weather data.*2026-03-01T02:00:00Z/s);
});
