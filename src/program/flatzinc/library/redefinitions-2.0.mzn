% The builtins of MiniZinc 2.0.

predicate bool_clause_reif(array[int] of var bool: positive, array[int] of var bool: negative, var bool: r);
predicate array_int_maximum(var int: m, array[int] of var int: x);
predicate array_int_minimum(var int: m, array[int] of var int: x);
predicate array_float_maximum(var float: m, array[int] of var float: x) =
  let { array[1..length(x)] of var float: soFar } in
  soFar[1] = array1d(x)[1] /\ soFar[length(x)] = m /\
  forall(i in 2..length(x))(float_max(soFar[i - 1], array1d(x)[i], soFar[i]));
predicate array_float_minimum(var float: m, array[int] of var float: x) =
  let { array[1..length(x)] of var float: soFar } in
  soFar[1] = array1d(x)[1] /\ soFar[length(x)] = m /\
  forall(i in 2..length(x))(float_min(soFar[i - 1], array1d(x)[i], soFar[i]));
