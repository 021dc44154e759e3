import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BUOY, coopsReply, tideRows } from '../ocean/fixtures.ts';
import { centreOf, PHONE, seriousFindings, useSite } from '../support/browser.ts';

const site = useSite();

const plotOf = async (page) => decodeURIComponent(await page.locator('img.plot').first().getAttribute('src'));

async function importFile(page, id, content, position = '') {
  await page
    .getByLabel('NDBC, CO-OPS')
    .setInputFiles({ name: id, mimeType: 'text/plain', buffer: Buffer.from(content) });
  await page.getByLabel('Id of the dataset').fill(id);
  await page.getByLabel('Position').fill(position);
  await page.getByRole('button', { name: 'Import', exact: true }).click();
}

test('an admin imports a station, and sees its plots and slack water', async () => {
  const page = await site.open('/?page=ocean', { signedIn: true });
  await page.getByText('Nothing is stored yet').waitFor();
  await importFile(page, 'station', '{"error":{"message":"Wrong Station ID"}}');
  await page.getByText('NOAA says: Wrong Station ID').waitFor();
  await importFile(page, 'station', coopsReply(tideRows()));
  await page.getByRole('heading', { name: 'Shoal <Channel>' }).waitFor();
  expect(await plotOf(page)).toContain('Current rose: Shoal &lt;Channel&gt; (37.9, -122.4)');
  await expect.poll(() => page.locator('tbody tr').first().innerText()).toMatch(/1 Dec 2017\s+02:31\s+58 min\s+350°/);
  expect(await seriousFindings(page)).toEqual([]);

  await page.getByLabel('Plot', { exact: true }).selectOption('DURATION_CURVE');
  await page.getByLabel('From').fill('2017-12-02');
  await expect.poll(() => plotOf(page)).toMatch(/Duration curve.*48 samples/);
  await page.reload();
  expect(await plotOf(page)).toMatch(/Duration curve.*48 samples/);

  await page.getByRole('button', { name: 'All datasets' }).click();
  await page.getByText('Import a dataset').click();
  await importFile(page, 'buoy', BUOY, '36.8, -122.4');
  await expect.poll(() => page.locator('.figures').innerText()).toMatch(/Mean height\s+2.33 m\s+Highest\s+4 m/);
});

test('a dataset is picked on the map, in Spanish on a phone', async () => {
  const page = await site.open('/?page=ocean&dataset=station', { viewport: PHONE, locale: 'es-ES' });
  await page.getByRole('heading', { name: 'Repuntes de marea' }).waitFor();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
  expect(await page.locator('nav').evaluate((nav) => nav.scrollWidth - nav.clientWidth)).toBe(0);
  // With both in view, the buoy is due south of the middle of the map.
  const { x, y } = await centreOf(page.locator('.leaflet-container'));
  await page.getByRole('button', { name: 'Todos los conjuntos' }).click();
  await page.getByRole('button', { name: 'buoy' }).waitFor();
  await expect
    .poll(async () => {
      for (let down = 20; down < 130 && !page.url().includes('dataset='); down += 10)
        await page.mouse.click(x, y + down);
      return page.url();
    })
    .toContain('dataset=buoy');
  await page.getByText('Altura media').waitFor();
});

test('a sea route shows the waves that were measured along it, by month', async () => {
  const page = await site.open('/?page=ocean&from=37.5,-123&to=34,-121.5');
  await page.getByRole('button', { name: 'Climate of a route' }).click();
  await page.getByLabel('Month').selectOption('March');
  await page.getByText('No stored buoy or altimeter').waitFor();
  await page.getByLabel('Month').selectOption('January');
  await expect
    .poll(() => page.locator('.figures').innerText())
    .toMatch(/Mean height\s+3 m.*Highest\s+4 m.*Route covered\s+50%/s);
  expect(await seriousFindings(page)).toEqual([]);
  await page.reload();
  await page.getByRole('link', { name: 'buoy' }).click();
  await page.getByRole('heading', { name: 'buoy' }).waitFor();
});

test('a plot fits the panel in the language of the page, and is enlarged and saved at full width', async () => {
  const page = await site.open('/?page=ocean&dataset=buoy', { locale: 'es-ES' });
  expect(await plotOf(page)).toMatch(/viewBox="0 0 420 .*Frecuencia \(Hz\)/);
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByText('Descargar SVG').click()]);
  expect(file.suggestedFilename()).toBe('buoy-spectrum.svg');
  expect(readFileSync(await file.path(), 'utf8')).toContain('viewBox="0 0 720 ');
  await page.getByText('Ampliar').click();
  expect(decodeURIComponent(await page.locator('dialog[open] img').getAttribute('src'))).toContain('viewBox="0 0 720 ');
});
