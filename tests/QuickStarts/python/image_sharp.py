from bind import bind

n = bind("SixLabors.ImageSharp@2.1.13")

red = n.Rgba32_New_byte_byte_byte(200, 10, 10)
image = n.Dotnet_New("SixLabors.ImageSharp.Image<SixLabors.ImageSharp.PixelFormats.Rgba32>", [64, 32, red])
n.Dotnet_Call(image, "Mutate", [lambda steps: n.Dotnet_Call(steps, "Resize", [16, 8])])
n.ImageExtensions_SaveAsPng_Image_string(image, "small.png")
print(n.Image_get_Width(image), n.Image_get_Height(image))
print(n.Dotnet_Get(n.Dotnet_Call(image, "get_Item", [3, 3]), "R"))
n.Dotnet_Dispose(image)

with open("small.png", "rb") as file:
    print(n.Image_get_Width(n.Image_Load_byte_array(file.read())))
