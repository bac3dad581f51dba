parser grammar Orders;
options { tokenVocab = OrdersLexer; }

@members { int total = 0; }

line[int depth] returns [int n] : count=NUMBER (TIMES | OF)? items+=item (',' items+=item)* note? SEMI { total++; } # counted ;
item : WORD | STRING | <assoc=right> '(' item ')' ;
note : {notes}? NOTE ~(SEMI | NOTE)* ;
file : ORDER WORD '{' line[0]* '}' EOF ;
