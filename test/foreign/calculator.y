%{
#include <stdio.h>
%}
%union { int value; }
%token <value> NUM
%token IF "if" THEN "then" ELSE "else"
%precedence THEN
%precedence ELSE
%nonassoc '<'
%left '+' '-'
%left '*'
%precedence NEGATION
%%
%right '^' ;
input : %empty | input statement ';' { puts("}"); } | input error ';' ;
statement
  : sum
  | IF sum THEN statement
  | "if" sum "then" statement "else" statement
  ;
sum[result]
  : NUM | '(' sum ')'
  | sum '<' sum | sum '+' sum | sum '-' sum | sum '*' sum | sum '^' sum
  | '-' sum %prec NEGATION
%%
int main(void) { return yyparse(); }
