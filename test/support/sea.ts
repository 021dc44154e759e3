export const place = ([lng, lat]) => ({ lat, lng });

export const line = (coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'LineString', coordinates },
});
export const point = (coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates },
});
export const collection = (...features) => ({ type: 'FeatureCollection', features });

/** Positions written as "0 0, 1 0.5". */
export const positions = (text) => text.split(',').map((pair) => pair.trim().split(/\s+/).map(Number));

export const box = (west, south, east, north) => ({
  type: 'Polygon',
  coordinates: [positions(`${west} ${south}, ${east} ${south}, ${east} ${north}, ${west} ${north}, ${west} ${south}`)],
});

/** Uploads files (bytes, text or GeoJSON) to importGraph, importLanes or importPorts, and gives the raw reply. */
export function importFiles(server, mutation, id, contents, { args = '', fields = 'id', headers = undefined } = {}) {
  const names = contents.map((_, i) => `file${i}`);
  const asFile = (content) =>
    typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content);
  const query = `mutation($id: ID!, ${names.map((name) => `$${name}: File!`)}) {
    ${mutation}(id: $id, files: [${names.map((name) => `$${name}`)}] ${args}) { ${fields} }
  }`;
  return server.upload(query, { id }, Object.fromEntries(names.map((name, i) => [name, asFile(contents[i])])), headers);
}
