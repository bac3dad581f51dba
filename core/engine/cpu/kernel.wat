;; Fills the chart for one span length at a time, eight start positions to a vector. chart.ts gives the layout.
;; A cell is two bytes, edits and weight. Saturating addition joins two cells, and the minimum merges them.
(module
  (memory (export "memory") 1)

  ;; Sizes and addresses, set by chart.ts before the first call.
  (global $symbols (export "symbols") (mut i32) (i32.const 0))
  (global $positions (export "positions") (mut i32) (i32.const 0))
  (global $radius (export "radius") (mut i32) (i32.const 0))
  (global $rulesEnd (export "rulesEnd") (mut i32) (i32.const 0))
  (global $useStarts (export "useStarts") (mut i32) (i32.const 0))
  (global $rows (export "rows") (mut i32) (i32.const 0))
  (global $longest (export "longest") (mut i32) (i32.const 0))
  (global $changed (export "changed") (mut i32) (i32.const 0))

  (func $largestCell (result v128)
    (i16x8.splat (i32.or (i32.shl (global.get $radius) (i32.const 8)) (i32.const 255))))

  ;; Joins every rule's children at each midpoint inside the span. The rows for this length start at $open.
  (func (export "join") (param $length i32) (param $open i32) (param $stride i32)
    (local $rule i32) (local $target i32) (local $first i32) (local $second i32) (local $k i32) (local $lastK i32)
    (local $firstRow i32) (local $secondRow i32) (local $at i32) (local $bytes i32)
    (local.set $bytes (i32.sub (local.get $stride) (i32.const 16)))
    (block $done (loop $eachRule
      (br_if $done (i32.eq (local.get $rule) (global.get $rulesEnd)))
      (local.set $target (i32.add (local.get $open) (i32.mul (i32.load (local.get $rule)) (local.get $stride))))
      (local.set $first (i32.load offset=4 (local.get $rule)))
      (local.set $second (i32.load offset=8 (local.get $rule)))
      (local.set $rule (i32.add (local.get $rule) (i32.const 12)))

      ;; Neither child is longer than its longest row so far, which is shorter than this span.
      (local.set $lastK (i32.load (i32.add (global.get $longest) (i32.shl (local.get $first) (i32.const 2)))))
      (local.set $k (i32.sub (local.get $length)
        (i32.load (i32.add (global.get $longest) (i32.shl (local.get $second) (i32.const 2))))))
      ;; From here on $first and $second address the children's slots in the row table.
      (local.set $first (i32.add (global.get $rows)
        (i32.shl (i32.add (i32.mul (local.get $first) (global.get $positions)) (local.get $k)) (i32.const 2))))
      (local.set $second (i32.add (global.get $rows)
        (i32.shl (i32.add (i32.mul (local.get $second) (global.get $positions))
          (i32.sub (local.get $length) (local.get $k))) (i32.const 2))))
      (loop $eachMidpoint
        (br_if $eachRule (i32.gt_s (local.get $k) (local.get $lastK)))
        (block $dead
          (br_if $dead (i32.eqz (local.tee $firstRow (i32.load (local.get $first)))))
          (br_if $dead (i32.eqz (local.tee $secondRow (i32.load (local.get $second)))))
          (local.set $secondRow (i32.add (local.get $secondRow) (i32.shl (local.get $k) (i32.const 1))))
          (local.set $at (i32.const 0))
          (loop $eachVector
            (v128.store (i32.add (local.get $target) (local.get $at))
              (i8x16.min_u (v128.load (i32.add (local.get $target) (local.get $at)))
                (i8x16.add_sat_u
                  (v128.load (i32.add (local.get $firstRow) (local.get $at)))
                  (v128.load (i32.add (local.get $secondRow) (local.get $at))))))
            (br_if $eachVector (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $bytes)))))
        (local.set $k (i32.add (local.get $k) (i32.const 1)))
        (local.set $first (i32.add (local.get $first) (i32.const 4)))
        (local.set $second (i32.sub (local.get $second) (i32.const 4)))
        (br $eachMidpoint)))))

  ;; Kills the cells that are past the radius, and marks each symbol that has any left as changed.
  (func (export "prune") (param $row i32) (param $stride i32)
    (local $symbol i32) (local $end i32) (local $limit v128) (local $cells v128) (local $all v128)
    (local.set $limit (call $largestCell))
    (loop $eachSymbol
      (local.set $all (v128.const i32x4 -1 -1 -1 -1))
      (local.set $end (i32.add (local.get $row) (local.get $stride)))
      (loop $eachVector
        (local.set $cells (v128.load (local.get $row)))
        (local.set $cells (v128.or (local.get $cells) (i16x8.gt_u (local.get $cells) (local.get $limit))))
        (v128.store (local.get $row) (local.get $cells))
        (local.set $all (v128.and (local.get $all) (local.get $cells)))
        (br_if $eachVector (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 16))) (local.get $end))))
      (i32.store8 (i32.add (global.get $changed) (local.get $symbol))
        (i32.shl (v128.any_true (v128.not (local.get $all))) (i32.const 1)))
      (br_if $eachSymbol (i32.lt_u (local.tee $symbol (i32.add (local.get $symbol) (i32.const 1))) (global.get $symbols)))))

  ;; Applies the rules in which one child has the whole span and its sibling, if any, is all insertions.
  ;; It takes the changed symbols in order, children before parents, until none is left.
  ;; $changed is 0 for a dead row, 1 for one that is settled and 2 for one yet to be passed on.
  (func (export "close") (param $length i32) (param $open i32) (param $stride i32)
    (local $symbol i32) (local $again i32) (local $use i32) (local $usesEnd i32) (local $parent i32)
    (local $source i32) (local $sibling i32) (local $target i32) (local $at i32) (local $bytes i32)
    (local $limit v128) (local $old v128) (local $new v128) (local $gain v128)
    (local.set $limit (call $largestCell))
    (local.set $bytes (i32.sub (local.get $stride) (i32.const 16)))
    (loop $eachPass
      (local.set $again (i32.const 0))
      (local.set $symbol (i32.const 0))
      (loop $eachSymbol
        (block $settled
          (br_if $settled (i32.ne (i32.load8_u (i32.add (global.get $changed) (local.get $symbol))) (i32.const 2)))
          (i32.store8 (i32.add (global.get $changed) (local.get $symbol)) (i32.const 1))
          (local.set $source (i32.add (local.get $open) (i32.mul (local.get $symbol) (local.get $stride))))
          (local.set $use (i32.add (global.get $useStarts) (i32.shl (local.get $symbol) (i32.const 2))))
          (local.set $usesEnd (i32.load offset=4 (local.get $use)))
          (local.set $use (i32.sub (i32.load (local.get $use)) (i32.const 12)))
          (loop $eachUse
            (br_if $settled (i32.eq (local.tee $use (i32.add (local.get $use) (i32.const 12))) (local.get $usesEnd)))
            (br_if $eachUse (i32.eqz (local.tee $sibling (i32.load (i32.add (global.get $rows)
              (i32.shl (i32.mul (i32.load offset=4 (local.get $use)) (global.get $positions)) (i32.const 2)))))))
            ;; A sibling on the right is inserted at the span's end.
            (local.set $sibling (i32.add (local.get $sibling)
              (i32.mul (i32.load offset=8 (local.get $use)) (i32.shl (local.get $length) (i32.const 1)))))
            (local.set $parent (i32.load (local.get $use)))
            (local.set $target (i32.add (local.get $open) (i32.mul (local.get $parent) (local.get $stride))))
            (local.set $gain (v128.const i32x4 0 0 0 0))
            (local.set $at (i32.const 0))
            (loop $eachVector
              (local.set $new (i8x16.add_sat_u
                (v128.load (i32.add (local.get $source) (local.get $at)))
                (v128.load (i32.add (local.get $sibling) (local.get $at)))))
              (local.set $old (v128.load (i32.add (local.get $target) (local.get $at))))
              (local.set $new (i8x16.min_u (local.get $old)
                (v128.or (local.get $new) (i16x8.gt_u (local.get $new) (local.get $limit)))))
              (v128.store (i32.add (local.get $target) (local.get $at)) (local.get $new))
              (local.set $gain (v128.or (local.get $gain) (v128.xor (local.get $new) (local.get $old))))
              (br_if $eachVector (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $bytes))))
            (br_if $eachUse (i32.eqz (v128.any_true (local.get $gain))))
            (i32.store8 (i32.add (global.get $changed) (local.get $parent)) (i32.const 2))
            (local.set $again (i32.or (local.get $again) (i32.le_u (local.get $parent) (local.get $symbol))))
            (br $eachUse)))
        (br_if $eachSymbol (i32.lt_u (local.tee $symbol (i32.add (local.get $symbol) (i32.const 1))) (global.get $symbols))))
      (br_if $eachPass (local.get $again))))

  ;; Packs the live rows together and enters them in the row table. Gives the address after the last.
  (func (export "keep") (param $length i32) (param $open i32) (param $stride i32) (result i32)
    (local $symbol i32) (local $free i32) (local $row i32) (local $at i32)
    (local.set $free (local.get $open))
    (loop $eachSymbol
      (local.set $row (i32.const 0))
      (if (i32.load8_u (i32.add (global.get $changed) (local.get $symbol))) (then
        (local.set $row (local.get $free))
        (local.set $at (i32.const 0))
        (loop $eachVector
          (v128.store (i32.add (local.get $free) (local.get $at)) (v128.load (i32.add (local.get $open) (local.get $at))))
          (br_if $eachVector (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $stride))))
        (local.set $free (i32.add (local.get $free) (local.get $stride)))
        (i32.store (i32.add (global.get $longest) (i32.shl (local.get $symbol) (i32.const 2))) (local.get $length))))
      (i32.store (i32.add (global.get $rows)
        (i32.shl (i32.add (i32.mul (local.get $symbol) (global.get $positions)) (local.get $length)) (i32.const 2)))
        (local.get $row))
      (local.set $open (i32.add (local.get $open) (local.get $stride)))
      (br_if $eachSymbol (i32.lt_u (local.tee $symbol (i32.add (local.get $symbol) (i32.const 1))) (global.get $symbols))))
    (local.get $free)))
