% The globals of Gecode's FlatZinc front end, with the arguments that its registry expects.

predicate gecode_all_different_int(array[int] of var int: x);
predicate gecode_all_equal_int(array[int] of var int: x);
predicate gecode_among(var int: n, array[int] of var int: x, set of int: v);
predicate gecode_nvalue(var int: n, array[int] of var int: x);
predicate gecode_at_least_int(int: n, array[int] of var int: x, int: v);
predicate gecode_at_most_int(int: n, array[int] of var int: x, int: v);
predicate gecode_count(array[int] of var int: x, var int: y, var int: c);
predicate gecode_count_reif(array[int] of var int: x, var int: y, var int: c, var bool: b);
predicate gecode_member_int(array[int] of var int: x, var int: y);
predicate gecode_member_int_reif(array[int] of var int: x, var int: y, var bool: b);
predicate gecode_member_bool(array[int] of var bool: x, var bool: y);
predicate gecode_member_bool_reif(array[int] of var bool: x, var bool: y, var bool: b);
predicate gecode_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts);
predicate gecode_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
                                           array[int] of int: up);
predicate gecode_increasing_int(array[int] of var int: x);
predicate gecode_decreasing_int(array[int] of var int: x);
predicate gecode_array_int_lt(array[int] of var int: x, array[int] of var int: y);
predicate gecode_array_int_lq(array[int] of var int: x, array[int] of var int: y);
predicate gecode_maximum_arg_int_offset(array[int] of var int: x, int: first, var int: i);
predicate gecode_minimum_arg_int_offset(array[int] of var int: x, int: first, var int: i);
predicate gecode_increasing_bool(array[int] of var bool: x);
predicate gecode_decreasing_bool(array[int] of var bool: x);
predicate gecode_array_bool_lt(array[int] of var bool: x, array[int] of var bool: y);
predicate gecode_array_bool_lq(array[int] of var bool: x, array[int] of var bool: y);
predicate gecode_maximum_arg_bool_offset(array[int] of var bool: x, int: first, var int: i);
predicate gecode_minimum_arg_bool_offset(array[int] of var bool: x, int: first, var int: i);
predicate gecode_sort(array[int] of var int: x, array[int] of var int: y);
predicate gecode_precede(array[int] of var int: x, int: s, int: t);
predicate gecode_precede_set(array[int] of var set of int: x, int: s, int: t);
predicate gecode_circuit(int: first, array[int] of var int: x);
predicate gecode_inverse_offsets(array[int] of var int: f, int: fFirst, array[int] of var int: g, int: gFirst);
predicate gecode_table_int(array[int] of var int: x, array[int] of int: t);
predicate gecode_table_int_reif(array[int] of var int: x, array[int] of int: t, var bool: b);
predicate gecode_table_bool(array[int] of var bool: x, array[int] of bool: t);
predicate gecode_table_bool_reif(array[int] of var bool: x, array[int] of bool: t, var bool: b);
predicate gecode_regular(array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0, set of int: F);
predicate gecode_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w,
                                  int: first);
predicate gecode_cumulatives(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b);
predicate gecode_nooverlap(array[int] of var int: x, array[int] of var int: width, array[int] of var int: y,
                           array[int] of var int: height);
predicate gecode_disjoint(var set of int: a, var set of int: b);
predicate gecode_array_set_partition(array[int] of var set of int: parts, set of int: universe);
predicate gecode_link_set_to_booleans(var set of int: s, array[int] of var bool: b, int: first);
predicate gecode_int_set_channel(array[int] of var int: x, int: xFirst, array[int] of var set of int: y, int: yFirst);
predicate gecode_inverse_set(array[int] of var set of int: f, array[int] of var set of int: g, int: fFirst,
                             int: gFirst);
predicate gecode_range(array[int] of var int: x, int: first, var set of int: s, var set of int: t);
