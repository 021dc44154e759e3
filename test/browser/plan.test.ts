import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { centreOf, dragBy, PHONE, seriousFindings, startBrowser } from '../support/browser.ts';
import { mockServer } from '../support/mock-server.ts';

const MORNING = 'departAt=2027-03-01T08:30';
const HOSTILE = '<img src=x onerror=alert(1)>';
const tileRequests = [];
let site;
let tiles;
beforeAll(async () => {
  tiles = await mockServer(({ url }, response) => tileRequests.push(url) && response.writeHead(404).end());
  site = await startBrowser({ TILE_URL: `${tiles.url}/{z}/{x}/{y}.png`, TILE_ATTRIBUTION: '<b>Tile makers</b>' });
});
afterEach(async () => {
  await site.closePages();
  expect(site.problems.splice(0)).toEqual([]);
});
afterAll(async () => {
  await site.close();
  tiles.close();
});

const steps = (page) => page.locator('.steps').innerText();

test('it opens on the sample with a route drawn, and loads street tiles only when asked', async () => {
  const page = await site.open();
  await expect.poll(() => steps(page)).toContain('At Camp Nou, take 3');
  expect(await seriousFindings(page)).toEqual([]);
  expect(tileRequests).toEqual([]);
  await page.getByLabel('Street map').check();
  await expect.poll(() => tileRequests.length).toBeGreaterThan(0);
  expect(await page.locator('.leaflet-control-attribution').innerText()).toContain('<b>Tile makers</b>');
});

test('leaving now shows a route once, though the clock moves on between two answers', async () => {
  const page = await site.open('/?page=ocean');
  await page.route('**/graphql', async (route) => {
    if (route.request().postDataJSON().variables.windowMinutes)
      await new Promise((resolve) => setTimeout(resolve, 2000));
    await route.continue();
  });
  await page.getByRole('link', { name: 'Plan' }).click();
  await page.locator('.route').first().waitFor();
  const cards = await page.locator('.route').allInnerTexts();
  expect(cards).toEqual([...new Set(cards)]);
});

test('a trip is planned by keyboard alone, and its link reproduces it', async () => {
  const page = await site.open(`/?${MORNING}`);
  await page.getByRole('combobox', { name: 'From' }).focus();
  await page.keyboard.type('sarria');
  await page.getByRole('option', { name: /Sarrià/ }).waitFor();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Tab');
  await page.keyboard.type('placa');
  await page.getByRole('option', { name: /Sants/ }).waitFor();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect.poll(() => page.url()).toContain('from=barcelona:sarria&to=barcelona:catalunya');
  await expect.poll(() => steps(page)).toMatch(/At Sarrià, take 5.*Plaça de Catalunya/s);
  const again = await site.open(page.url().slice(site.server.url.length));
  await expect.poll(() => steps(again)).toBe(await steps(page));
});

test('dragging a pin and clicking the map move the ends, and an error offers a way out', async () => {
  const page = await site.open(`/?${MORNING}`);
  const before = await steps(page);
  await dragBy(page.getByTitle('To', { exact: true }), -200, 0);
  await expect.poll(() => steps(page)).not.toBe(before);

  const { x, y, width, height } = await page.locator('.map').boundingBox();
  await page.mouse.click(x + width - 130, y + height - 40);
  await page.getByRole('button', { name: 'End here' }).click();
  await expect
    .poll(() => page.getByRole('alert').innerText())
    .toMatch(/No stop is within a walk of the destination: the nearest is [\d.]+ km away/);
  await page.getByRole('button', { name: 'Use the nearest stop' }).click();
  await expect.poll(() => steps(page)).toContain('Arrive');
});

test('a clicked stop shows its departures, and another view what is in reach', async () => {
  const page = await site.open(`/?${MORNING}&from=barcelona:glories&to=barcelona:zona`);
  await steps(page);
  const { x, y } = await centreOf(page.getByTitle('From', { exact: true }));
  await dragBy(page.getByTitle('From', { exact: true }), -50, 30);
  await page.mouse.click(x, y);
  await expect
    .poll(() => page.getByRole('region', { name: 'Departures' }).innerText())
    .toMatch(/Glòries.*Besòs\s+08:3\d/s);
  await page.getByRole('button', { name: 'Within reach' }).click();
  await expect.poll(() => page.getByRole('heading', { name: /Stops within 30 min/ }).innerText()).toMatch(/: \d\d$/);
  expect(await seriousFindings(page)).toEqual([]);
});

test('on a phone, in Spanish, nothing runs off the side', async () => {
  const page = await site.open('/?arriveBy=2027-03-01T09:30', { viewport: PHONE, locale: 'es-AR' });
  await expect.poll(() => steps(page)).toMatch(/Camina .* En Camp Nou, toma 3/s);
  await page.getByText('Caminatas y transbordos').click();
  expect(
    await page.evaluate(() => [
      document.documentElement.lang,
      document.documentElement.scrollWidth,
      document.querySelector('.panel').scrollWidth,
    ]),
  ).toEqual(['es', PHONE.width, PHONE.width]);
  expect(await seriousFindings(page)).toEqual([]);
});

test('markup in a name shows as text', async () => {
  await site.admin('mutation($name: String) { updateStop(id: "barcelona:sants", input: { name: $name }) { id } }', {
    name: HOSTILE,
  });
  const page = await site.open(`/?${MORNING}&from=barcelona:sants&to=barcelona:clinic&stop=barcelona:sants`, {
    signedIn: true,
  });
  await expect.poll(() => steps(page)).toContain(`At ${HOSTILE}, take`);
  await page.getByRole('heading', { name: HOSTILE }).waitFor();
  await page.getByRole('combobox', { name: 'To' }).fill('onerror');
  await page.getByRole('option', { name: HOSTILE }).waitFor();
  expect(await page.locator('img[src="x"]').count()).toBe(0);
  await page.getByRole('link', { name: 'Edit' }).click();
  await page.getByRole('button', { name: 'Log' }).click();
  await page.getByText(`Updated stop "${HOSTILE}"`).waitFor();
  expect(await page.locator('img[src="x"]').count()).toBe(0);
  expect((await fetch(site.server.url)).headers.get('content-security-policy')).toContain("default-src 'self'");
});
