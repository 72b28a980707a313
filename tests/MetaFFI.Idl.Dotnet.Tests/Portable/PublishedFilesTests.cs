using System.Runtime.InteropServices;
using System.Text;
using MetaFFI.Idl.Dotnet.Tests.Calls.Host;

namespace MetaFFI.Idl.Dotnet.Tests.Portable;

/// <summary>Uses each published file once with no C host, so that it runs on every system.</summary>
public sealed unsafe class PublishedFilesTests
{
    private static readonly string Input = Places.Fixture("VisualBasic");

    [Fact]
    public void The_command_line_gives_the_librarys_bytes() =>
        Command.Run(Places.CommandLine, ["extract", Input]).Succeeded().Bytes.Should().Equal(Extract.Sample("VisualBasic").Bytes);

    [Fact]
    public void The_extractor_gives_the_librarys_bytes()
    {
        var parse = (delegate* unmanaged<byte*, int, byte*, int, byte**, int*, byte**, int*, void>)NativeLibrary.GetExport(NativeLibrary.Load(Places.Plugin), "parse_idl");
        byte* json;
        int length;
        fixed (byte* path = Encoding.UTF8.GetBytes(Input))
        {
            parse(null, 0, path, Encoding.UTF8.GetByteCount(Input), &json, &length, null, null);
        }

        new Span<byte>(json, length).ToArray().Should().Equal(Extract.Sample("VisualBasic").Bytes);
        NativeMemory.Free(json);
    }

    [Fact]
    public void The_runtime_plugin_makes_a_call()
    {
        // Where there is a stand-in for XLLR, the plugin must see it before it starts.
        _ = OperatingSystem.IsWindows() ? 0 : Xllr.BadFrees;
        var load = (delegate* unmanaged<byte*, byte*, long*, sbyte, long*, sbyte, nint*, nint*>)NativeLibrary.GetExport(NativeLibrary.Load(Places.RuntimePlugin), "load_entity");
        long* real = stackalloc long[] { 1, 0, 0, 0 };
        Xllr.Slot argument = new(1, BitConverter.DoubleToInt64Bits(6.25), false), result = default;
        Xllr.Slots* values = stackalloc Xllr.Slots[] { new((nint)(&argument), 1), new((nint)(&result), 1) };
        nint error = 0;
        fixed (byte* module = "System.Runtime"u8, path = "class=System.Math,callable=Sqrt"u8)
        {
            nint* call = load(module, path, real, 1, real, 1, &error);
            Marshal.PtrToStringUTF8(error).Should().BeNull();
            ((delegate* unmanaged<nint, Xllr.Slots*, nint*, void>)call[0])(call[1], values, &error);
        }

        BitConverter.Int64BitsToDouble(result.Bits).Should().Be(2.5);
    }
}
