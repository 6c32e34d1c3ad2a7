% Binds MiniZinc's other globals to the constraints of Gecode's FlatZinc front end. Arguments that those do not take, or
% read in another way, go to a definition in place.

include "gecode_primitives.mzn";

function int: gecode_first(set of int: indices) = if card(indices) = 0 then 1 else min(indices) endif;
test gecode_no_repeats(array[int] of int: values) = card(array2set(values)) = length(values);
test gecode_bounded(array[int] of var int: x) = length(x) > 0 /\ forall(v in x)(has_bounds(v));
test gecode_positive(array[int] of var int: x) = length(x) > 0 /\ forall(v in x)(has_bounds(v) /\ lb(v) > 0);

% ---- Values and counts

% overrides: fzn_all_different_int
predicate fzn_all_different_int(array[int] of var int: x) = gecode_all_different_int(x);

% overrides: fzn_all_equal_int
predicate fzn_all_equal_int(array[int] of var int: x) = gecode_all_equal_int(x);

% overrides: fzn_among
predicate fzn_among(var int: n, array[int] of var int: x, set of int: v) = gecode_among(n, x, v);

% overrides: fzn_nvalue
predicate fzn_nvalue(var int: n, array[int] of var int: x) = gecode_nvalue(n, x);

% overrides: fzn_at_least_int
predicate fzn_at_least_int(int: n, array[int] of var int: x, int: v) = gecode_at_least_int(n, x, v);

% overrides: fzn_at_most_int
predicate fzn_at_most_int(int: n, array[int] of var int: x, int: v) = gecode_at_most_int(n, x, v);

% overrides: fzn_count_eq
predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) = gecode_count(x, y, c);

% overrides: fzn_count_eq_reif
predicate fzn_count_eq_reif(array[int] of var int: x, var int: y, var int: c, var bool: b) =
  gecode_count_reif(x, y, c, b);

% overrides: fzn_member_int
predicate fzn_member_int(array[int] of var int: x, var int: y) = gecode_member_int(x, y);

% overrides: fzn_member_int_reif
predicate fzn_member_int_reif(array[int] of var int: x, var int: y, var bool: b) = gecode_member_int_reif(x, y, b);

% overrides: fzn_member_bool
predicate fzn_member_bool(array[int] of var bool: x, var bool: y) = gecode_member_bool(x, y);

% overrides: fzn_member_bool_reif
predicate fzn_member_bool_reif(array[int] of var bool: x, var bool: y, var bool: b) = gecode_member_bool_reif(x, y, b);

% overrides: fzn_global_cardinality
predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts) =
  if gecode_bounded(x) /\ gecode_no_repeats(cover) then gecode_global_cardinality(x, cover, counts)
  else forall(i in index_set(cover))(gecode_count(x, cover[i], counts[i])) /\ sum(counts) <= length(x) endif;

% overrides: fzn_global_cardinality_low_up
predicate fzn_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover, array[int] of int: low,
                                        array[int] of int: up) =
  if gecode_bounded(x) /\ gecode_no_repeats(cover) /\ forall(i in index_set(cover))(max(low[i], 0) <= up[i]) then
    gecode_global_cardinality_low_up(x, cover, [max(v, 0) | v in low], up)
  else forall(i in index_set(cover))(sum(v in x)(v = cover[i]) in low[i]..up[i]) endif;

% overrides: fzn_alldifferent_except_0
predicate fzn_alldifferent_except_0(array[int] of var int: x) =
  if gecode_bounded(x) /\ card(dom_array(x)) <= 10 * length(x) then
    let { array[int] of int: values = [v | v in dom_array(x) where v != 0] } in
    gecode_global_cardinality_low_up(x, values, [0 | v in values], [1 | v in values])
  else forall(i, j in index_set(x) where i < j)(x[i] = 0 \/ x[i] != x[j]) endif;

% ---- Order

% overrides: fzn_increasing_int
predicate fzn_increasing_int(array[int] of var int: x) = gecode_increasing_int(x);

% overrides: fzn_decreasing_int
predicate fzn_decreasing_int(array[int] of var int: x) = gecode_decreasing_int(x);

% overrides: fzn_lex_less_int
predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) = gecode_array_int_lt(x, y);

% overrides: fzn_lex_lesseq_int
predicate fzn_lex_lesseq_int(array[int] of var int: x, array[int] of var int: y) = gecode_array_int_lq(x, y);

% overrides: fzn_arg_max_int
predicate fzn_maximum_arg_int(array[int] of var int: x, var int: i) =
  let { int: first = gecode_first(index_set(x)) } in
  if first >= 0 then gecode_maximum_arg_int_offset(x, first, i)
  else gecode_maximum_arg_int_offset(x, 0, i - first) endif;

% overrides: fzn_arg_min_int
predicate fzn_minimum_arg_int(array[int] of var int: x, var int: i) =
  let { int: first = gecode_first(index_set(x)) } in
  if first >= 0 then gecode_minimum_arg_int_offset(x, first, i)
  else gecode_minimum_arg_int_offset(x, 0, i - first) endif;

% overrides: fzn_increasing_bool
predicate fzn_increasing_bool(array[int] of var bool: x) = gecode_increasing_bool(x);

% overrides: fzn_decreasing_bool
predicate fzn_decreasing_bool(array[int] of var bool: x) = gecode_decreasing_bool(x);

% overrides: fzn_lex_less_bool
predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) = gecode_array_bool_lt(x, y);

% overrides: fzn_lex_lesseq_bool
predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) = gecode_array_bool_lq(x, y);

% overrides: fzn_arg_max_bool
predicate fzn_maximum_arg_bool(array[int] of var bool: x, var int: i) =
  let { int: first = gecode_first(index_set(x)) } in
  if first >= 0 then gecode_maximum_arg_bool_offset(x, first, i)
  else gecode_maximum_arg_bool_offset(x, 0, i - first) endif;

% overrides: fzn_arg_min_bool
predicate fzn_minimum_arg_bool(array[int] of var bool: x, var int: i) =
  let { int: first = gecode_first(index_set(x)) } in
  if first >= 0 then gecode_minimum_arg_bool_offset(x, first, i)
  else gecode_minimum_arg_bool_offset(x, 0, i - first) endif;

% overrides: fzn_sort
predicate fzn_sort(array[int] of var int: x, array[int] of var int: y) = gecode_sort(x, y);

% overrides: fzn_value_precede_int
predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) = gecode_precede(x, s, t);

% overrides: fzn_value_precede_set
predicate fzn_value_precede_set(int: s, int: t, array[int] of var set of int: x) = gecode_precede_set(x, s, t);

% ---- Permutations

% overrides: fzn_circuit
% Gecode would take a lone node for a circuit.
predicate fzn_circuit(array[int] of var int: x) =
  let { int: first = gecode_first(index_set(x)) } in
  if length(x) <= 1 then length(x) = 0
  elseif first >= 0 then gecode_circuit(first, x)
  else gecode_circuit(0, [v - first | v in x]) endif;

% overrides: fzn_inverse
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  let { int: fFirst = gecode_first(index_set(f)), int: gFirst = gecode_first(index_set(g)) } in
  if length(f) != length(g) \/ length(f) = 0 then length(f) = length(g)
  elseif fFirst >= 0 /\ gFirst >= 0 then gecode_inverse_offsets(f, gFirst, g, fFirst)
  else gecode_inverse_offsets([v - gFirst | v in f], 0, [v - fFirst | v in g], 0) endif;

% ---- Tables and automata

% overrides: fzn_table_int
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  if length(t) = 0 then card(index_set_1of2(t)) > 0 else gecode_table_int(x, array1d(t)) endif;

% overrides: fzn_table_int_reif
predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: b) =
  if length(t) = 0 then b = (card(index_set_1of2(t)) > 0) else gecode_table_int_reif(x, array1d(t), b) endif;

% overrides: fzn_table_bool
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  if length(t) = 0 then card(index_set_1of2(t)) > 0 else gecode_table_bool(x, array1d(t)) endif;

% overrides: fzn_table_bool_reif
predicate fzn_table_bool_reif(array[int] of var bool: x, array[int, int] of bool: t, var bool: b) =
  if length(t) = 0 then b = (card(index_set_1of2(t)) > 0) else gecode_table_bool_reif(x, array1d(t), b) endif;

% overrides: fzn_regular
predicate fzn_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F) =
  if length(x) = 0 then q0 in F else gecode_regular(x, Q, S, array1d(d), q0, F) endif;

% ---- Packing and scheduling

% overrides: fzn_bin_packing_load
predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: w) =
  gecode_bin_packing_load(load, bin, w, gecode_first(index_set(load)));

% overrides: fzn_bin_packing_capa
predicate fzn_bin_packing_capa(array[int] of int: c, array[int] of var int: bin, array[int] of int: w) =
  let { array[index_set(c)] of var 0..sum(w): load } in
  forall(i in index_set(c))(load[i] <= c[i]) /\ fzn_bin_packing_load(load, bin, w);

% overrides: fzn_bin_packing
predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  let { set of int: bins = if length(bin) = 0 then 1..1 else lb_array(bin)..ub_array(bin) endif } in
  fzn_bin_packing_capa(array1d(bins, [c | i in bins]), bin, w);

% overrides: fzn_cumulative
% Gecode would charge for a task without duration, so such a task lasts 1 and uses nothing.
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b) =
  let { set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0} } in
  b >= 0 /\ gecode_cumulatives([s[i] | i in tasks], [if lb(d[i]) > 0 then d[i] else max(d[i], 1) endif | i in tasks],
                               [if lb(d[i]) > 0 then r[i] else r[i] * (d[i] > 0) endif | i in tasks], b);

% overrides: fzn_disjunctive_strict
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  if gecode_positive(d) then gecode_cumulatives(s, d, [1 | v in d], 1)
  else forall(v in d)(v >= 0) /\ forall(i, j in index_set(d) where i < j)(s[j] - s[i] >= d[i] \/ s[i] - s[j] >= d[j])
  endif;

% overrides: fzn_diffn
predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y, array[int] of var int: width,
                    array[int] of var int: height) =
  if gecode_positive(width) /\ gecode_positive(height) then gecode_nooverlap(x, width, y, height)
  else forall(i, j in index_set(x) where i < j)(
    x[j] - x[i] >= width[i] \/ x[i] - x[j] >= width[j] \/ y[j] - y[i] >= height[i] \/ y[i] - y[j] >= height[j])
  endif;

% ---- Sets

% overrides: fzn_disjoint
predicate fzn_disjoint(var set of int: a, var set of int: b) = gecode_disjoint(a, b);

% overrides: fzn_partition_set
predicate fzn_partition_set(array[int] of var set of int: parts, set of int: universe) =
  gecode_array_set_partition(parts, universe);

% overrides: fzn_link_set_to_booleans
predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: b) =
  if length(b) > 0 /\ min(index_set(b)) >= 0 then gecode_link_set_to_booleans(s, b, min(index_set(b)))
  else forall(i in index_set(b))(b[i] = (i in s)) endif;

% overrides: fzn_int_set_channel
predicate fzn_int_set_channel(array[int] of var int: x, array[int] of var set of int: y) =
  if length(x) > 0 /\ length(y) > 0 /\ min(index_set(x)) >= 0 /\ min(index_set(y)) >= 1 then
    gecode_int_set_channel(x, min(index_set(x)), y, min(index_set(y)))
  else
    forall(v in x)(v in index_set(y)) /\ forall(s in y)(s subset index_set(x)) /\
    forall(i in index_set(x), j in index_set(y))((i in y[j]) = (x[i] = j))
  endif;

% overrides: fzn_inverse_set
predicate fzn_inverse_set(array[int] of var set of int: f, array[int] of var set of int: g) =
  forall(s in f)(s subset index_set(g)) /\ forall(s in g)(s subset index_set(f)) /\
  if length(f) > 0 /\ length(g) > 0 /\ min(index_set(f)) >= 0 /\ min(index_set(g)) >= 0 then
    gecode_inverse_set(f, g, min(index_set(f)), min(index_set(g)))
  else forall(i in index_set(f), j in index_set(g))((i in g[j]) = (j in f[i])) endif;

% overrides: fzn_range
predicate fzn_range(array[int] of var int: x, var set of int: s, var set of int: t) =
  if length(x) > 0 /\ min(index_set(x)) >= 0 then gecode_range(x, min(index_set(x)), s, t)
  else forall(v in ub(t) union dom_array(x))((v in t) = exists(i in index_set(x))(i in s /\ x[i] = v)) endif;
