\ One problem, stated in each format of this folder.
Maximize multi-objectives
 profit:
  3 x - 0.5 y
 quality:
  y + 1250 z
Subject To
 stock: x + 2.5 y - z <= 10
 purity: -1.5 <= 0.001 x + 3 z <= 4
 batch: y + z = 2
Bounds
 -1 <= y <= 6
 z free
End
