// For Rhino: a small expression language, text processing and JSON, as a script that glues things together would have.
var seed = 12345;
function random(limit) {
  seed = seed * 16807 % 2147483647;
  return seed % limit;
}

function expression(depth) {
  if (depth == 0) return random(3) == 0 ? "x" : String(1 + random(9));
  return "(" + expression(depth - 1) + " " + "+-*"[random(3)] + " " + expression(random(depth)) + ")";
}

function Parser(text) {
  this.tokens = text.match(/\d+|[a-z]+|[-+*()]/g);
  this.position = 0;
}
Parser.prototype.next = function () { return this.tokens[this.position++]; };
Parser.prototype.parse = function () {
  var token = this.next();
  if (token != "(") return isNaN(token) ? {kind: "name", name: token} : {kind: "number", value: Number(token)};
  var node = {kind: "binary", left: this.parse(), operator: this.next(), right: this.parse()};
  this.next();
  return node;
};

var operators = {
  "+": function (a, b) { return (a + b) % 10007; },
  "-": function (a, b) { return (a - b) % 10007; },
  "*": function (a, b) { return a * b % 10007; }
};
function evaluate(node, names) {
  switch (node.kind) {
    case "number": return node.value;
    case "name": return names[node.name];
    default: return operators[node.operator](evaluate(node.left, names), evaluate(node.right, names));
  }
}

var total = 0;
for (var round = 0; round < 400; round++) {
  var tree = JSON.parse(JSON.stringify(new Parser(expression(8)).parse()));
  for (var x = 0; x < 20; x++) total = (total * 31 + evaluate(tree, {x: x})) % 1000003;
}
print("expressions " + total);

var syllables = ["ka", "lo", "mi", "ra", "tu", "ven", "sor", "pel"];
var items = [];
for (var i = 0; i < 12000; i++) {
  var name = syllables[random(8)] + syllables[random(8)] + "-" + syllables[random(8)];
  items.push([name, random(500), (random(10000) / 100).toFixed(2)].join(";"));
}
var stock = {};
items.forEach(function (line) {
  var fields = line.split(";");
  var key = fields[0].replace(/-(\w)/, function (all, letter) { return letter.toUpperCase(); });
  stock[key] = (stock[key] || 0) + parseInt(fields[1], 10) * Math.round(parseFloat(fields[2]));
});
var ranked = Object.keys(stock).sort(function (a, b) { return stock[b] - stock[a] || (a < b ? -1 : 1); });
print(ranked.slice(0, 5).map(function (key) { return key + "=" + stock[key]; }).join(" "));
