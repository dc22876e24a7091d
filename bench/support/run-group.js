import { Context } from './context.js';

const [group, options] = process.argv.slice(2);
const { default: measure } = await import(`../groups/${group}.js`);
await measure(new Context(JSON.parse(options)));
