(: For Saxon: builds a document, then groups, joins and sorts it. :)
declare variable $genres := ("history", "poetry", "science", "travel", "cookery");
declare variable $catalogue := document {
  <catalogue>{
    for $n in 1 to 20000
    return <book id="b{$n}" author="a{$n * 7919 mod 700}" year="{1900 + $n * 31 mod 120}">
      <title>{string-join(for $k in 1 to 3 return format-integer($n * $k mod 97, "w"), " ")}</title>
      <genre>{$genres[$n * $n mod 7 mod 5 + 1]}</genre>
      <price>{($n * 37 mod 5000) div 100}</price>
    </book>
  }</catalogue>
};

<report>{
  for $book in $catalogue//book[matches(title, "^(t|f|s)\w+")]
  group by $genre := string($book/genre), $decade := $book/@year idiv 10 * 10
  order by $genre, $decade
  return <group genre="{$genre}" decade="{$decade}" books="{count($book)}"
    authors="{count(distinct-values($book/@author))}" mean="{format-number(avg($book/price ! xs:decimal(.)), '0.00')}"
    words="{count(distinct-values($book/title ! tokenize(upper-case(.), '[ -]')))}"/>
}</report>
