// The code blocks of the README and the docs.
import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** The fenced blocks of some Markdown, each with the line that it starts on. */
export function blocksIn(markdown) {
  return Array.from(markdown.matchAll(/^ *(```+|~~~+) *(\w*).*\n([\s\S]*?)^ *\1/gm), (match) => ({
    language: match[2],
    code: match[3],
    line: markdown.slice(0, match.index).split('\n').length,
  }));
}

export const blocksOf = (page) => blocksIn(readFileSync(page, 'utf8'));

/** The request that a curl command sends, as JSON or as a form. `files` maps a variable to the name of its file. */
function requestOfCurl(command) {
  const form = Object.fromEntries(
    Array.from(command.matchAll(/-F (\w+)=(?:'([^']*)'|@(\S+))/g), ([, name, text, file]) => [name, text ?? file]),
  );
  const body = /(?:-d|--data|--json) '([^']*)'/.exec(command)?.[1] ?? form.operations;
  if (!body) throw new Error(`No GraphQL found in: ${command}`);
  const files = Object.entries(JSON.parse(form.map ?? '{}')).map(([key, [path]]) => [
    path.replace('variables.', ''),
    form[key],
  ]);
  return { ...JSON.parse(body), files: Object.fromEntries(files), signed: /authorization:/i.test(command) };
}

/** The GraphQL requests of a block: itself, or what its curl commands send to /graphql. */
export function requestsIn({ language, code }) {
  if (language === 'graphql') return [{ query: code, files: {}, signed: true }];
  const commands = code.replaceAll('\\\n', ' ').split(/(?=\bcurl\b)/);
  return commands.filter((command) => /^curl\b.*\/graphql\b/.test(command)).map(requestOfCurl);
}
