;; Reads the body of a VCD as far as it holds only times and the 0s and 1s of one-character codes.
;; scalar-scanner.ts fills the tables, by the byte of a code: at 0 the bits that it sets, and at 1024 whether it is known.
(module
  (import "host" "memory" (memory 1))
  (global $levels (import "host" "levels") i32)
  (global $times (import "host" "times") i32)
  ;; From 1280 + n, the shuffle that brings n digits to the right, with zeros before them.
  (data (i32.const 1280) "\80\80\80\80\80\80\80\80\80\80\80\80\80\80\80\80\00\01\02\03\04\05\06\07\08\09\0a\0b\0c\0d\0e\0f")
  ;; Constants, which V8 would build anew in each round: "0", what carries a byte over 9 into its sign, and the weights
  ;; of neighbouring digits, pairs and fours.
  (data (i32.const 1312) "0000000000000000" "vvvvvvvvvvvvvvvv" "\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a\01\0a"
    "\64\00\01\00\64\00\01\00\64\00\01\00\64\00\01\00" "\10\27\01\00\10\27\01\00\10\27\01\00\10\27\01\00")

  ;; Takes the tokens that start before $stop, until there are $most changes. Returns the next token's address, and the
  ;; last four parameters as they then are.
  (func (export "scan")
    (param $at i32) (param $stop i32) (param $most i32)
    (param $start f64) (param $level i32) (param $line i32) (param $count i32)
    (result i32 f64 i32 i32 i32)
    (local $zero v128) (local $over v128) (local $tens v128) (local $hundreds v128) (local $myriads v128)
    (local $digits v128) (local $word i32) (local $code i32) (local $blank i32) (local $length i32) (local $others i32)
    (local $previous i32) (local $time i64) (local $next i64)
    (local.set $zero (v128.load (i32.const 1312)))
    (local.set $over (v128.load (i32.const 1328)))
    (local.set $tens (v128.load (i32.const 1344)))
    (local.set $hundreds (v128.load (i32.const 1360)))
    (local.set $myriads (v128.load (i32.const 1376)))
    (local.set $time (i64.trunc_f64_s (local.get $start)))
    (local.set $previous
      (i32.load (i32.add (global.get $levels) (i32.shl (i32.sub (local.get $count) (i32.const 1)) (i32.const 2)))))
    (block $done
      (loop $token
        (br_if $done (i32.ge_u (local.get $at) (local.get $stop)))
        (local.set $word (i32.load8_u (local.get $at)))

        ;; A value.
        (if (i32.eq (i32.and (local.get $word) (i32.const 0xfe)) (i32.const 0x30))
          (then
            (local.set $code (i32.load8_u offset=1 (local.get $at)))
            (local.set $blank (i32.load8_u offset=2 (local.get $at)))
            (br_if $done (i32.gt_u (local.get $blank) (i32.const 0x20)))
            (br_if $done (i32.eqz (i32.load8_u offset=1024 (local.get $code))))
            (local.set $level
              (i32.xor
                (local.get $level)
                (i32.and
                  (i32.xor (local.get $level) (i32.sub (i32.const 0x30) (local.get $word)))
                  (i32.load (i32.shl (local.get $code) (i32.const 2))))))
            (local.set $line (i32.add (local.get $line) (i32.eq (local.get $blank) (i32.const 0x0a))))
            (local.set $at (i32.add (local.get $at) (i32.const 3)))
            (br $token)))

        ;; A time.
        (if (i32.eq (local.get $word) (i32.const 0x23))
          (then
            (local.set $digits (i8x16.sub (v128.load offset=1 (local.get $at)) (local.get $zero)))
            (local.set $others (i32.ctz (i8x16.bitmask (i8x16.add_sat_u (local.get $digits) (local.get $over)))))
            ;; The length seldom changes. Behind a branch, the next token need not wait for it.
            (if (i32.ne (local.get $others) (local.get $length))
              (then
                (br_if $done (i32.gt_u (local.get $others) (i32.const 15)))
                (local.set $length (local.get $others))))
            (local.set $blank (i32.load8_u offset=1 (i32.add (local.get $at) (local.get $length))))
            (br_if $done (i32.gt_u (local.get $blank) (i32.const 0x20)))
            (local.set $digits (i8x16.swizzle (local.get $digits) (v128.load offset=1280 (local.get $length))))
            (local.set $digits
              (i32x4.dot_i16x8_s
                (i16x8.shr_u (i16x8.mul (local.get $digits) (local.get $tens)) (i32.const 8))
                (local.get $hundreds)))
            (local.set $digits
              (i32x4.dot_i16x8_s (i16x8.narrow_i32x4_u (local.get $digits) (local.get $digits)) (local.get $myriads)))
            (local.set $next (i64x2.extract_lane 0 (local.get $digits)))
            (local.set $next
              (i64.add
                (i64.mul (i64.extend_i32_u (i32.wrap_i64 (local.get $next))) (i64.const 100000000))
                (i64.shr_u (local.get $next) (i64.const 32))))
            (br_if $done (i64.le_s (local.get $next) (local.get $time)))
            (br_if $done (i32.ge_u (local.get $count) (local.get $most)))
            ;; The levels of the time before are now complete.
            (f64.store
              (i32.add (global.get $times) (i32.shl (local.get $count) (i32.const 3)))
              (f64.convert_i64_s (local.get $time)))
            (i32.store (i32.add (global.get $levels) (i32.shl (local.get $count) (i32.const 2))) (local.get $level))
            (local.set $count (i32.add (local.get $count) (i32.ne (local.get $level) (local.get $previous))))
            (local.set $previous (local.get $level))
            (local.set $time (local.get $next))
            (local.set $line (i32.add (local.get $line) (i32.eq (local.get $blank) (i32.const 0x0a))))
            (local.set $at (i32.add (local.get $at) (i32.add (local.get $length) (i32.const 2))))
            (br $token)))

        ;; A blank.
        (br_if $done (i32.gt_u (local.get $word) (i32.const 0x20)))
        (local.set $line (i32.add (local.get $line) (i32.eq (local.get $word) (i32.const 0x0a))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br $token)))
    (local.get $at) (f64.convert_i64_s (local.get $time)) (local.get $level) (local.get $line) (local.get $count)))
