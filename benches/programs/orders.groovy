// For Groovy: classes, closures, collection methods and string templates, as a build or reporting script would have.
class Order {
    int id
    String customer
    String product
    int quantity
    BigDecimal price

    BigDecimal getTotal() { price * quantity }
}

def random = new Random(7)
def customers = (1..60).collect { "customer-${it.toString().padLeft(3, '0')}".toString() }
def products = ['bolt', 'nut', 'washer', 'bracket', 'hinge', 'spring', 'rivet']
def orders = (1..15000).collect { id ->
    new Order(id: id, customer: customers[random.nextInt(60)], product: products[random.nextInt(7)],
              quantity: 1 + random.nextInt(20), price: (50 + random.nextInt(950)) / 100)
}

def totals = orders.groupBy { it.customer }.collectEntries { name, own -> [name, own*.total.sum()] }
totals.sort { -it.value }.take(3).each { name, total -> println "$name: $total" }

def lines = orders.findAll { it.quantity % 3 != 0 }.collect { "${it.id},${it.product.capitalize()},${it.total}" }
def counts = [:].withDefault { 0 }
lines.each { line ->
    def match = line =~ /^(\d+),(\w+),(\d+)/
    if (match.find()) counts[match.group(2)] += match.group(3).toInteger()
}
println counts.sort()

def steps
steps = { long n, int count -> n == 1 ? count : steps(n % 2 == 0 ? n.intdiv(2) : 3 * n + 1, count + 1) }
println((1..1500).max { steps(it, 0) })
