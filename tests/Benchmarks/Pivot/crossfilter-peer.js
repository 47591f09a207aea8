// Does the pivot suite's work with crossfilter2. Reads one JSON request a line, and answers each with "milliseconds checksum".
const crossfilter = require('crossfilter2');
const fs = require('fs');
const readline = require('readline');

const year = 365.25 * 86400e3;
const binOf = {
  Category: null, Country: null, Brand: null, Condition: null,
  Price: value => Math.floor(value / 25), Rating: value => Math.floor(value * 10), Stock: value => Math.floor(value / 25), Listed: value => Math.floor(value / year),
};

const items = fs.readFileSync(process.argv[2], 'utf8').trimEnd().split('\n').map(line => JSON.parse(line));
let dimensions, groups;

function index() {
  const all = crossfilter(items);
  dimensions = {};
  groups = {};
  for (const [name, bin] of Object.entries(binOf)) {
    dimensions[name] = all.dimension(item => item[name]);
    groups[name] = bin ? dimensions[name].group(bin) : dimensions[name].group();
  }
}

function filter({ name, values, range }) {
  if (range) dimensions[name].filterRange(range);
  else if (values.length === 0) dimensions[name].filterAll();
  else if (values.length === 1) dimensions[name].filterExact(values[0]);
  else dimensions[name].filterFunction(value => values.includes(value));
}

readline.createInterface({ input: process.stdin }).on('line', line => {
  const request = JSON.parse(line);
  const start = performance.now();
  if (request.name) filter(request); else index();
  const counts = Object.values(groups).map(group => group.all());
  const elapsed = performance.now() - start;
  // Over the four text facets, whose groups are the same on both sides.
  const checksum = counts.slice(0, 4).flat().reduce((sum, group) => sum + group.value * group.value, 0);
  console.log(`${elapsed} ${checksum}`);
});
