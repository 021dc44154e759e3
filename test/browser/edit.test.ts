import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TOKEN } from '../support/app.ts';
import { centreOf, dragBy, seriousFindings, useSite } from '../support/browser.ts';
import { feedFiles, zipOf } from '../support/gtfs.ts';

const EDIT = '/?page=edit&departAt=2027-03-01T08:30';
const site = useSite();

const press = (page, name) => page.getByRole('button', { name, exact: true }).first().click();
const stored = async (query) => Object.values((await site.admin(query)).data)[0];

async function pick(page, box, name) {
  await page.getByRole('combobox', { name: box }).fill(name);
  await page.getByRole('listbox', { name: box }).getByRole('option', { name }).first().click();
}

test('an admin signs in, drags a stop, sees the route change, and reverts', async () => {
  const page = await site.open(`${EDIT}&from=41.3960,2.1190&to=barcelona:sants`);
  const trip = () => page.getByRole('region', { name: 'The planned trip' }).innerText();
  await page.getByLabel('Admin token').fill('wrong');
  await press(page, 'Sign in');
  expect(await page.getByRole('alert').innerText()).toContain('not accepted');
  await page.getByLabel('Admin token').fill(TOKEN);
  await press(page, 'Sign in');

  await expect.poll(trip).toContain('460 m on foot');
  const before = await trip();
  await pick(page, 'Find a stop', 'Sarrià');
  await dragBy(page.getByTitle('Sarrià', { exact: true }), -40, 70);
  await expect.poll(trip).toMatch(/1\d0 m on foot/);
  expect(await seriousFindings(page)).toEqual([]);

  await press(page, 'Log');
  await press(page, 'Revert');
  await expect.poll(trip).toBe(before);
  expect(await seriousFindings(page)).toEqual([]);
});

test("someone else's edit is shown, and not overwritten", async () => {
  const page = await site.open(EDIT, { signedIn: true });
  await pick(page, 'Find a stop', 'Liceu');
  await page.getByLabel('Name').fill('Mine');
  await site.admin('mutation { updateStop(id: "barcelona:liceu", input: { name: "Theirs" }) { id } }');
  await press(page, 'Save');
  expect(await page.getByRole('alert').innerText()).toContain('Nothing was saved');
  await expect.poll(() => page.getByLabel('Name').inputValue()).toBe('Theirs');
  await page.getByLabel('Name').fill('Ours');
  await press(page, 'Save');
  await expect.poll(() => stored('{ stop(id: "barcelona:liceu") { name } }')).toEqual({ name: 'Ours' });
});

test('a stop is added by a click and deleted, and a branch is drawn and reordered', async () => {
  const page = await site.open(EDIT, { signedIn: true });
  await pick(page, 'Find a stop', 'Fontana');
  const { x, y } = await centreOf(page.getByTitle('Fontana', { exact: true }));
  await press(page, 'Add a stop');
  await page.mouse.click(x + 120, y - 30);
  await page.getByLabel('Name').fill('Kiosk');
  await press(page, 'Save');
  await page.getByTitle('Kiosk').waitFor();

  await press(page, 'Branches');
  await press(page, 'Draw a new branch');
  await page.getByLabel('Name').fill('Shuttle');
  for (const [right, down] of [
    [0, 0],
    [120, -30],
    [-150, 40],
  ])
    await page.mouse.click(x + right, y + down);
  await press(page, 'Save');
  const stops = async () =>
    (await stored('{ branches(search: "Shuttle") { nodes { stops { name } } } }')).nodes[0]?.stops.map(
      ({ name }) => name,
    );
  await expect.poll(stops).toEqual(['Fontana', 'Kiosk', 'New stop 3']);
  await page.getByRole('button', { name: 'Copy reversed' }).waitFor();
  await press(page, 'Move Fontana later');
  await page.keyboard.press('Enter');
  expect(await seriousFindings(page)).toEqual([]);
  await press(page, 'Save');
  await expect.poll(stops).toEqual(['Kiosk', 'New stop 3', 'Fontana']);

  await press(page, 'Stops');
  await pick(page, 'Find a stop', 'Kiosk');
  await press(page, 'Delete');
  await press(page, 'Yes, delete it');
  await expect.poll(stops).toEqual(['New stop 3', 'Fontana']);
});

test('a feed is uploaded, reported on, routed on and downloaded', async () => {
  const page = await site.open(EDIT, { signedIn: true });
  await press(page, 'Files');
  const buffer = Buffer.from(zipOf(feedFiles({ trips: { red1: 'A 8:00, B, C 8:20' } })));
  await page.getByLabel(/A GTFS zip/).setInputFiles({ name: 'My town.zip', mimeType: 'application/zip', buffer });
  await press(page, 'Import');
  await page.getByRole('progressbar').waitFor();
  expect(await page.getByRole('region', { name: 'Imported' }).innerText()).toMatch(
    /Trips\s+1.*Mended × 1.*blank times.*line 3/s,
  );
  expect(await seriousFindings(page)).toEqual([]);

  await page.getByRole('heading', { name: 'Download Town Transit' }).waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'CSV')]);
  expect(download.suggestedFilename()).toBe('My-town.csv');
  expect(readFileSync(await download.path(), 'utf8')).toContain('Stop B');

  const plan = await site.open('/?network=My-town&from=My-town:A&to=My-town:B&departAt=2030-01-01T07:00');
  expect(await plan.getByRole('alert').innerText()).toContain('The timetable covers 1 Jan 2026 to 31 Dec 2026');
  await plan.getByRole('button', { name: /^Try / }).click();
  await expect.poll(() => plan.locator('.route').innerText()).toContain('08:00 – 08:10');
});
