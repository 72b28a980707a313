import metaffi_dotnet as dotnet

dotnet.load("SkiaSharp@4.157.0", "SkiaSharp.NativeAssets.Linux.NoDependencies@4.157.0")
from SkiaSharp import SKBitmap, SKColors, SKEncodedImageFormat, SKImageInfo, SKPaint, SKSurface

with SKSurface.Create(SKImageInfo(64, 48)) as surface:
    surface.Canvas.Clear(SKColors.White)
    surface.Canvas.DrawCircle(32, 24, 10.5, SKPaint(Color=SKColors.Red, IsAntialias=True))
    png = bytes(surface.Snapshot().Encode(SKEncodedImageFormat.Png, 100).ToArray())

bitmap = SKBitmap.Decode(png)
print(len(png), bitmap.Width, bitmap.GetPixel(32, 24), bitmap.GetPixel(0, 0))
