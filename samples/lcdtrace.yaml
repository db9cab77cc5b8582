# yaml-language-server: $schema=../docs/manifest.schema.json
defaults:
  fail-on: warning

captures:
  - capture: st7789v2-spi4.sr
    init: st7789v2.init
    frame: expected/card-240x320.png

  # The same picture over another bus.
  - capture: st7789v2-spi3-rgb16.sr
    init: st7789v2-rgb.init
    frame: expected/card-240x320.png

  # What the round glass shows, but for a corner that may change.
  - capture: gc9a01a-spi3.sr
    init: gc9a01a.init
    view: panel
    panel: gc9a01-round
    frame: expected/{name}.png
    ignore-regions: [40x20+100+0]

  - capture: hx8310a-*.sr
    init: hx8310a.init
    frame: expected/card-128x160.png

  - capture: rgb18.sr
    frames: expected/rgb18

  # A known fault, allowed by name.
  - capture: blank-screen.sr
    allow: [display-off]
