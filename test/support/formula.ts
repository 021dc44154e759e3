/** Compiles arithmetic in which ^ is a power that binds tighter than a minus sign. */
export function formula(text) {
  const tokens = text.match(/\d+\.?\d*(?:e-?\d+)?|[a-z]\w*|\S/gi);
  const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
  const OPERATIONS = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '/': (a, b) => a / b };
  const chain = (operand, ...signs) => {
    let left = operand();
    for (let sign = take(...signs); sign; sign = take(...signs)) {
      const [a, b, operation] = [left, operand(), OPERATIONS[sign]];
      left = (values) => operation(a(values), b(values));
    }
    return left;
  };
  const sum = () => chain(() => chain(signed, '*', '/'), '+', '-');
  function signed() {
    if (take('-')) {
      const inner = signed();
      return (values) => -inner(values);
    }
    const base = atom();
    const power = take('^') && signed();
    return power ? (values) => base(values) ** power(values) : base;
  }
  function list() {
    const items = [sum()];
    while (take(',')) items.push(sum());
    take(')');
    return items;
  }
  function atom() {
    if (take('(')) return list()[0];
    const token = tokens.shift();
    const number = token === 'pi' ? Math.PI : Number(token);
    if (!Number.isNaN(number)) return () => number;
    if (!take('(')) return (values) => values[token];
    const items = list();
    return (values) => Math[token](...items.map((item) => item(values)));
  }
  return sum();
}
