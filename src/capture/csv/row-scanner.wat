;; Reads rows of a time and levels for as long as they have one shape. row-scanner.ts fills the tables:
;;   at 0, for the time: each byte's least value, at 16 how far above that it may be, and at 32 the shuffle that brings
;;   its digits to the right;
;;   from 128, for each 16 bytes of the rest, 2080 bytes: the same two, then the level bits that the low bits of its
;;   first and its last eight bytes set.
(module
  (import "host" "memory" (memory 1))
  (global $levels (import "host" "levels") i32)
  (global $times (import "host" "times") i32)
  ;; The weights of neighbouring digits, pairs and fours. V8 would build a constant anew in each round.
  (data (i32.const 48) "\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a"
    "\64\00\01\00\64\00\01\00\64\00\01\00\64\00\01\00" "\10\27\01\00\10\27\01\00\10\27\01\00\10\27\01\00")

  ;; Takes the rows of $length bytes that start before $stop, until there are $most changes. A time has $width bytes,
  ;; and is floor(digits * $step * $scale + $offset) ticks. Returns the next row's address, $latest and $count.
  (func (export "scan")
    (param $at i32) (param $stop i32) (param $most i32) (param $width i32) (param $length i32)
    (param $step f64) (param $scale f64) (param $offset f64) (param $lastTick f64) (param $latest f64) (param $count i32)
    (result i32 f64 i32)
    (local $least v128) (local $span v128) (local $align v128) (local $tens v128) (local $hundreds v128)
    (local $myriads v128) (local $digits v128) (local $cells v128) (local $wrong v128)
    (local $from i32) (local $end i32) (local $table i32) (local $ones i32) (local $level i32) (local $previous i32)
    (local $halves i64) (local $time f64)
    (local.set $least (v128.load (i32.const 0)))
    (local.set $span (v128.load (i32.const 16)))
    (local.set $align (v128.load (i32.const 32)))
    (local.set $tens (v128.load (i32.const 48)))
    (local.set $hundreds (v128.load (i32.const 64)))
    (local.set $myriads (v128.load (i32.const 80)))
    (local.set $previous
      (i32.load (i32.add (global.get $levels) (i32.shl (i32.sub (local.get $count) (i32.const 1)) (i32.const 2)))))
    (block $done
      (loop $row
        (br_if $done (i32.ge_u (local.get $at) (local.get $stop)))
        (br_if $done (i32.ge_u (local.get $count) (local.get $most)))
        (local.set $digits (i8x16.sub (v128.load (local.get $at)) (local.get $least)))
        (local.set $wrong (i8x16.sub_sat_u (local.get $digits) (local.get $span)))

        (local.set $from (i32.add (local.get $at) (local.get $width)))
        (local.set $end (i32.add (local.get $at) (local.get $length)))
        (local.set $table (i32.const 128))
        (local.set $level (i32.const 0))
        (loop $part
          (local.set $cells (i8x16.sub (v128.load (local.get $from)) (v128.load (local.get $table))))
          (local.set $wrong
            (v128.or (local.get $wrong) (i8x16.sub_sat_u (local.get $cells) (v128.load offset=16 (local.get $table)))))
          (local.set $ones (i8x16.bitmask (i16x8.shl (local.get $cells) (i32.const 7))))
          (local.set $level
            (i32.or
              (local.get $level)
              (i32.or
                (i32.load offset=32
                  (i32.add (local.get $table) (i32.shl (i32.and (local.get $ones) (i32.const 0xff)) (i32.const 2))))
                (i32.load offset=1056
                  (i32.add (local.get $table) (i32.shl (i32.shr_u (local.get $ones) (i32.const 8)) (i32.const 2)))))))
          (local.set $table (i32.add (local.get $table) (i32.const 2080)))
          (br_if $part (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 16))) (local.get $end))))
        (br_if $done (v128.any_true (local.get $wrong)))

        (local.set $digits
          (i32x4.dot_i16x8_s
            (i16x8.shr_u (i16x8.mul (i8x16.swizzle (local.get $digits) (local.get $align)) (local.get $tens)) (i32.const 8))
            (local.get $hundreds)))
        (local.set $halves
          (i64x2.extract_lane 0
            (i32x4.dot_i16x8_s (i16x8.narrow_i32x4_u (local.get $digits) (local.get $digits)) (local.get $myriads))))
        (local.set $time
          (f64.convert_i64_s
            (i64.add
              (i64.mul (i64.extend_i32_u (i32.wrap_i64 (local.get $halves))) (i64.const 100000000))
              (i64.shr_u (local.get $halves) (i64.const 32)))))
        (local.set $time
          (f64.floor
            (f64.add (f64.mul (f64.mul (local.get $time) (local.get $step)) (local.get $scale)) (local.get $offset))))
        (br_if $done (f64.le (local.get $time) (local.get $latest)))
        (br_if $done (f64.ge (local.get $time) (local.get $lastTick)))

        (f64.store (i32.add (global.get $times) (i32.shl (local.get $count) (i32.const 3))) (local.get $time))
        (i32.store (i32.add (global.get $levels) (i32.shl (local.get $count) (i32.const 2))) (local.get $level))
        (local.set $count (i32.add (local.get $count) (i32.ne (local.get $level) (local.get $previous))))
        (local.set $previous (local.get $level))
        (local.set $latest (local.get $time))
        (local.set $at (local.get $end))
        (br $row)))
    (local.get $at) (local.get $latest) (local.get $count)))
