import { expect, test } from 'vitest';
import { centreOf, PHONE, seriousFindings, useSite } from '../support/browser.ts';

const PATIENT = { timeout: 60_000 };
const site = useSite();

const result = (page) => expect.poll(() => page.locator('.panel').innerText(), PATIENT);

test('it opens on a route, and the switches close passages', async () => {
  const page = await site.open('/?page=sea');
  await result(page).toContain('By way of Dover, Gibraltar, Suez, Bab-el-Mandeb, Malacca.');
  expect(await seriousFindings(page)).toEqual([]);
  await page.getByLabel('Suez').uncheck();
  await result(page).toContain('By way of Dover, South Africa');
  await page.getByRole('combobox', { name: 'To' }).fill('piraeus');
  await page.getByRole('option', { name: /GRPIR/ }).click();
  await page.getByLabel('Gibraltar').uncheck();
  await result(page).toContain('No route joins these places');
  expect(page.url()).toMatch(/avoid=northwest,suez,gibraltar&from=NLRTM&to=GRPIR/);
});

test('two clicks make a route, with the figures that the API gives', async () => {
  const page = await site.open('/?page=sea&knots=10');
  await result(page).toContain('Nautical miles');
  const { x, y } = await centreOf(page.locator('.map'));
  await page.mouse.click(x - 330, y + 120);
  await result(page).toContain('Click the map to set the other end');
  await page.mouse.click(x + 100, y + 200);
  await page.waitForURL(/to=/);
  const [from, to] = ['from', 'to'].map((end) => new URL(page.url()).searchParams.get(end).split(','));
  const { data } = await site.server.request(`{ findSeaDistance(unit: NAUTICAL_MILES,
    from: { lat: ${from[0]}, lng: ${from[1]} }, to: { lat: ${to[0]}, lng: ${to[1]} }) }`);
  await result(page).toContain(Math.round(data.findSeaDistance).toLocaleString('en-GB'));
});

test('a route over the Pacific has both pins in view, in Spanish on a phone', async () => {
  const page = await site.open('/?page=sea&from=JPYOK&to=USLAX', { locale: 'es-ES', viewport: PHONE });
  await result(page).toContain('Millas náuticas');
  const xOf = async (title) => (await centreOf(page.locator(`.pin[title="${title}"]`))).x;
  await expect
    .poll(async () =>
      [0, await xOf('Desde'), await xOf('Hasta'), PHONE.width].every((x, i, all) => i === 0 || x > all[i - 1]),
    )
    .toBe(true);
});
