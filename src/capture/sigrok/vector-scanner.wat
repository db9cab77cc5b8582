;; Finds the changes in raw samples of one to four bytes, four samples at a time and without a branch.
;; vector-scanner.ts fills the tables:
;;   at 0, for each set of changed lanes, 64 bytes: the shuffle that packs those lanes, then their numbers as four doubles;
;;   at 1024, the shuffle that spreads four samples from a 16-byte load over four 32-bit lanes.
(module
  (import "host" "memory" (memory 1))
  (global $levels (import "host" "levels") i32)
  (global $times (import "host" "times") i32)

  ;; Scans the bytes from $at to $end, whose first sample is number $time and has its predecessor before it.
  ;; Appends after $count entries, and returns the new count. It may write four entries past that.
  (func (export "scan")
    (param $at i32) (param $end i32) (param $size i32) (param $watched i32) (param $time f64) (param $count i32)
    (result i32)
    (local $lanes v128) (local $mask v128) (local $now v128) (local $before v128) (local $samples v128)
    (local $changed i32) (local $pack i32) (local $out i32) (local $step i32)
    (local $levelsAt i32) (local $timesAt i32)
    (local.set $lanes (v128.load (i32.const 1024)))
    (local.set $mask (i32x4.splat (local.get $watched)))
    (local.set $now (f64x2.splat (local.get $time)))
    (local.set $step (i32.shl (local.get $size) (i32.const 2)))
    (local.set $levelsAt (global.get $levels))
    (local.set $timesAt (global.get $times))
    (local.set $before (v128.and (v128.load32_splat (i32.sub (local.get $at) (local.get $size))) (local.get $mask)))
    (loop $next
      (local.set $samples (v128.and (i8x16.swizzle (v128.load (local.get $at)) (local.get $lanes)) (local.get $mask)))
      ;; Each lane against the one before it, the first against the last of the previous four.
      (local.set $changed
        (i32x4.bitmask
          (i32x4.ne
            (local.get $samples)
            (i8x16.shuffle 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 (local.get $before) (local.get $samples)))))
      (local.set $pack (i32.shl (local.get $changed) (i32.const 6)))
      (v128.store
        (i32.add (local.get $levelsAt) (i32.shl (local.get $count) (i32.const 2)))
        (i8x16.swizzle (local.get $samples) (v128.load (local.get $pack))))
      (local.set $out (i32.add (local.get $timesAt) (i32.shl (local.get $count) (i32.const 3))))
      (v128.store (local.get $out) (f64x2.add (local.get $now) (v128.load offset=16 (local.get $pack))))
      (v128.store offset=16 (local.get $out) (f64x2.add (local.get $now) (v128.load offset=32 (local.get $pack))))
      (local.set $count (i32.add (local.get $count) (i32.popcnt (local.get $changed))))
      (local.set $before (local.get $samples))
      (local.set $now (f64x2.add (local.get $now) (v128.const f64x2 4 4)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (local.get $step))) (local.get $end))))
    (local.get $count)))
