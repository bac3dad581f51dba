lexer grammar OrdersLexer;
options { caseInsensitive = true; }
channels { REMARKS }

ORDER : 'order' ;
OF : 'of' ;
NOTE : 'note' ;
TIMES : '*' | '\u00d7' ;
SEMI : ';' ;
COMMA : ',' ;
OPEN : '{' ;
CLOSE : '}' ;
LEFT : '(' ;
RIGHT : ')' ;
NUMBER : DIGIT+ | DIGIT+ '.' DIGIT+ ;
WORD : [a-z_] [\p{L}0-9_]* ;
STRING : '"' (~["\\\r\n] | '\\' .)* '"' ;
QUOTED : '\'' .*? '\'' -> type(STRING) ;
REMARK : '/*' (REMARK | .)*? '*/' -> channel(REMARKS) ;
BLANK : [ \t\r\n]+ -> skip ;
fragment DIGIT : '0'..'9' ;
