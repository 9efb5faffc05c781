// Parses and evaluates expressions, with Kotlin's sealed and data classes, sequences, delegates and coroutines.
@file:JvmName("KotlinWork")

import kotlin.properties.Delegates

sealed class Expression
data class Literal(val value: Long) : Expression()
data class Binary(val operator: Char, val left: Expression, val right: Expression) : Expression()

class Parser(text: String) {
    private val tokens = Regex("""\d+|\S""").findAll(text).map { it.value }.toMutableList()

    fun sum(): Expression = chain("+-") { chain("*/", ::atom) }

    private inline fun chain(operators: String, operand: () -> Expression): Expression {
        var left = operand()
        while (tokens.firstOrNull()?.let { it in operators } == true) left = Binary(tokens.removeAt(0)[0], left, operand())
        return left
    }

    private fun atom(): Expression = when (val token = tokens.removeAt(0)) {
        "(" -> sum().also { require(tokens.removeAt(0) == ")") }
        else -> Literal(token.toLongOrNull() ?: error("unexpected $token"))
    }
}

fun Expression.evaluate(): Long = when (this) {
    is Literal -> value
    is Binary -> mapOf<Char, (Long, Long) -> Long>('+' to Long::plus, '-' to Long::minus, '*' to Long::times, '/' to Long::div)
        .getValue(operator)(left.evaluate(), right.evaluate())
}

val primes by lazy { sequence { for (n in 2..20_000) if ((2..n).asSequence().takeWhile { it * it <= n }.none { n % it == 0 }) yield(n) }.toList() }

fun main() {
    var last: Long by Delegates.observable(0L) { property, old, new -> println("${property.name}: $old -> $new") }
    for (text in listOf("1 + 2 * 3", "(10 - 4) / 2 * 7", "2 * ?")) {
        runCatching { Parser(text).sum() }.onSuccess { println(it); last = it.evaluate() }.onFailure { println(it) }
    }
    println(primes.groupingBy { it % 10 }.eachCount().toSortedMap())
    println(primes.zipWithNext().maxBy { (a, b) -> b - a })
    println(primes.chunked(500) { it.sum() }.joinToString(prefix = "<", postfix = ">") { "%,d".format(it) } + " $last")
}
