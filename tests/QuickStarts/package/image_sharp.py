from pathlib import Path

import metaffi_dotnet as dotnet

dotnet.load("SixLabors.ImageSharp@2.1.13")
from SixLabors.ImageSharp import Image, Image_1
from SixLabors.ImageSharp.PixelFormats import Rgba32

with Image_1[Rgba32](64, 32, Rgba32(200, 10, 10)) as image:
    image.Mutate(lambda steps: steps.Resize(16, 8))
    image.SaveAsPng("small.png")
    print(image.Width, image.Height)
    print(image[3, 3].R)
print(Image.Load(Path("small.png").read_bytes()).Width)
