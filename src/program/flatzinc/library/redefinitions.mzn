% Half-reified comparisons, which Gecode has, and the float functions that it may lack.

predicate int_eq_imp(var int: a, var int: b, var bool: r);
predicate int_ne_imp(var int: a, var int: b, var bool: r);
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lt_imp(var int: a, var int: b, var bool: r);
predicate int_lin_eq_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);

% Gecode's linear constraints need bounds, which MiniZinc does not derive for exp.
function var float: gecode_exp(var float: x) ::promise_total =
  if has_bounds(x) then let { var 0.0..2.0 * exp(ub(x)): y, constraint float_exp(x, y) } in y else exp(x) endif;
predicate float_sinh(var float: x, var float: y) =
  if has_bounds(x) then y in -exp(-lb(x))..exp(ub(x)) endif /\ y = 0.5 * (gecode_exp(x) - gecode_exp(-x));
predicate float_cosh(var float: x, var float: y) =
  if has_bounds(x) then y in 1.0..exp(ub(x)) + exp(-lb(x)) endif /\ y = 0.5 * (gecode_exp(x) + gecode_exp(-x));
predicate float_tanh(var float: x, var float: y) =
  let { var float: e = gecode_exp(2.0 * x) } in y >= -1.0 /\ y <= 1.0 /\ float_times(y, e + 1.0, e - 1.0);
predicate float_ne_reif(var float: a, var float: b, var bool: r) = r != (a = b);
predicate array_var_float_element(var int: i, array[int] of var float: x, var float: y) =
  i in index_set(x) /\ forall(j in index_set(x))(i != j \/ y = x[j]);
predicate array_float_element(var int: i, array[int] of float: x, var float: y) =
  i in index_set(x) /\ forall(j in index_set(x))(i != j \/ y = x[j]);

% Gecode takes constant exponents that are not negative.
predicate gecode_int_pow(var int: x, int: y, var int: z);
predicate int_pow(var int: x, var int: y, var int: z) =
  forall(e in dom(y))(
    let { var int: base = if is_fixed(y) then x else x * (y = e) + (y != e) endif, var int: power } in
    gecode_int_pow(base, abs(e), power) /\ (y = e -> z = if e >= 0 then power else 1 div power endif));
