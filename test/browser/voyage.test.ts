import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { seriousFindings, startBrowser } from '../support/browser.ts';
import { netcdf3 } from '../support/field-files.ts';

let site;
beforeAll(async () => {
  site = await startBrowser();
});
afterEach(async () => {
  await site.closePages();
  expect(site.problems.splice(0)).toEqual([]);
});
afterAll(() => site.close());

const SLOW = { timeout: 60_000 };
const picture = (page) => page.locator('.overlay-canvas').evaluate((canvas) => canvas.toDataURL());

test('the made-up sample gives a voyage at first start, and the slider moves the weather and the vessel', async () => {
  const page = await site.open('/?page=voyage');
  expect(await page.getByRole('region', { name: 'The voyage' }).innerText()).toMatch(
    /Optimised.*Saving: [1-9].*Shortest/s,
  );
  expect(await page.locator('.notice').first().innerText()).toContain('made up');
  expect([
    await page.locator('.voyage-route').count(),
    await page.locator('.voyage-shortest').count(),
    await page.locator('img.plot').count(),
  ]).toEqual([1, 1, 2]);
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

test('Simulate draws a track for each trip, in Spanish too', async () => {
  const page = await site.open('/?page=voyage&mode=simulate&days=2&seeds=4', { locale: 'es-ES' });
  expect(await page.getByRole('region', { name: 'Los viajes' }).innerText()).toMatch(/Éxito.*Llegaron: \d/s);
  await expect.poll(() => page.locator('.voyage-track').count()).toBe(8);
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
