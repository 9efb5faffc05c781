// For ANTLR: a query language, large enough that analysing it and writing its parser is some work.
grammar Query;

script : (statement ';')* EOF ;
statement : query # Ask | 'insert' 'into' name columns? (query | 'values' row (',' row)*) # Insert
  | 'update' name 'set' assignment (',' assignment)* where? # Update | 'delete' 'from' name where? # Delete
  | 'create' 'table' name '(' column (',' column)* (',' constraint)* ')' # CreateTable
  | 'create' 'unique'? 'index' name 'on' name columns # CreateIndex | 'create' 'view' name 'as' query # CreateView
  | 'alter' 'table' name ('add' column | 'drop' name | 'rename' 'to' name) # Alter
  | 'drop' ('table' | 'index' | 'view') ('if' 'exists')? name # Drop | ('begin' | 'commit' | 'rollback') # Transaction ;
query : ('with' 'recursive'? common (',' common)*)? select (('union' 'all'? | 'except' | 'intersect') select)* order? limit? ;
common : name columns? 'as' '(' query ')' ;
select : 'select' 'distinct'? result (',' result)* ('from' source)? where? ('group' 'by' list ('having' expression)?)? ;
result : '*' | name '.' '*' | expression ('as' name)? ;
source : name ('as' name)? # Table | '(' query ')' 'as' name # Nested
  | source ('inner' | ('left' | 'right' | 'full') 'outer'? | 'cross')? 'join' source ('on' expression)? # Join ;
where : 'where' expression ;
order : 'order' 'by' expression ('asc' | 'desc')? (',' expression ('asc' | 'desc')?)* ;
limit : 'limit' expression ('offset' expression)? ;
column : name kind ('not' 'null' | 'primary' 'key' | 'default' literal | 'references' name columns?)* ;
constraint : 'primary' 'key' columns | 'unique' columns | 'check' '(' expression ')' ;
kind : ('integer' | 'real' | 'text' | 'blob' | 'date' | 'boolean') ('(' NUMBER (',' NUMBER)? ')')? ;
assignment : name '=' expression ;
columns : '(' name (',' name)* ')' ;
row : '(' list ')' ;
list : expression (',' expression)* ;
expression : literal # Constant | name ('.' name)? # Field | '(' (query | expression) ')' # Bracket
  | name '(' ('*' | 'distinct'? list)? ')' ('over' '(' ('partition' 'by' list)? order? ')')? # Call
  | 'cast' '(' expression 'as' kind ')' # Cast | 'exists' '(' query ')' # Exists
  | 'case' expression? ('when' expression 'then' expression)+ ('else' expression)? 'end' # Choice
  | ('-' | '+' | '~') expression # Sign | expression ('*' | '/' | '%') expression # Product
  | expression ('+' | '-' | '||') expression # Sum | expression ('<<' | '>>' | '&' | '|') expression # Bits
  | expression ('<' | '<=' | '>' | '>=' | '=' | '<>' | 'not'? 'like') expression # Comparison
  | expression 'not'? 'in' '(' (query | list) ')' # Member | expression 'is' 'not'? 'null' # IsNull
  | 'not' expression # Not | expression 'and' expression # And | expression 'or' expression # Or ;
literal : NUMBER | STRING | 'null' | 'true' | 'false' | '?' ;
name : NAME | QUOTED ;

NAME : [a-zA-Z_] [a-zA-Z_0-9]* ;
QUOTED : '"' (~'"' | '""')* '"' ;
STRING : '\'' (~'\'' | '\'\'')* '\'' ;
NUMBER : [0-9]+ ('.' [0-9]*)? ([eE] [-+]? [0-9]+)? ;
COMMENT : ('--' ~[\r\n]* | '/*' .*? '*/') -> skip ;
SPACE : [ \t\r\n]+ -> skip ;
