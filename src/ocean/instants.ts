/** RFC 3339 in UTC, with the decimals of a second that it needs, up to six. */
export function formatInstant(seconds: number): string {
  const micros = Math.round(seconds * 1e6);
  const whole = Math.floor(micros / 1e6);
  const decimals = ((micros - whole * 1e6) / 1e6)
    .toFixed(6)
    .slice(1)
    .replace(/\.?0+$/, '');
  return `${new Date(whole * 1000).toISOString().slice(0, -5)}${decimals}Z`;
}
