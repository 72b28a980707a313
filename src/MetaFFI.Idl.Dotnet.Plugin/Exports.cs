using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using MetaFFI.Idl.Dotnet.Inputs.Files;
using MetaFFI.Idl.Dotnet.Output;

namespace MetaFFI.Idl.Dotnet.Plugin;

/// <summary>The C functions of metaffi_idl_dotnet.h. No exception leaves them: it would end the host.</summary>
internal static unsafe class Exports
{
    /// <summary>Well above what any system allows in a path.</summary>
    private const int MostPathBytes = 128 << 10;

    /// <summary>The runtime starts on the first call of any export, and there is nothing else to set up.</summary>
    [UnmanagedCallersOnly(EntryPoint = "init_plugin", CallConvs = [typeof(CallConvCdecl)])]
    public static void InitPlugin()
    {
    }

    [UnmanagedCallersOnly(EntryPoint = "parse_idl", CallConvs = [typeof(CallConvCdecl)])]
    public static void ParseIdl(
        byte* source, uint sourceLength, byte* path, uint pathLength, byte** json, uint* jsonLength, byte** error, uint* errorLength)
    {
        var jsonOutput = new Output(json, jsonLength);
        var errorOutput = new Output(error, errorLength);
        string input = "";
        try
        {
            input = ReadPath(path, pathLength);
            if (json is null)
            {
                throw ExtractionException.For(input, "the output pointer 'json' is null");
            }

            using var buffer = new MallocStream();
            using HostMemory content = ReadSource(source, sourceLength, input);
            ExtractionOptions options = OptionsParser.FromEnvironment();
            new Extraction(input, options) { Content = content.Memory }.WriteTo(buffer);
            FirstRunAdvice.Give(input, options);
            jsonOutput.Take(buffer);
        }
        catch (Exception failure)
        {
            Report(failure, input, errorOutput);
        }
    }

    private static string ReadPath(byte* path, uint length)
    {
        if ((path is null && length > 0) || length > MostPathBytes)
        {
            throw new ExtractionException(path is null
                ? "the path is a null pointer, yet its length is not 0"
                : $"the path is {length} bytes long, which no file system allows");
        }

        var bytes = new ReadOnlySpan<byte>(path, (int)length);
        return UserPaths.Decode(bytes) ?? throw ExtractionException.For(Encoding.UTF8.GetString(bytes), "the path is not valid UTF-8");
    }

    private static HostMemory ReadSource(byte* source, uint length, string input)
    {
        if (source is null && length > 0)
        {
            throw ExtractionException.For(input, "the source is a null pointer, yet its length is not 0");
        }

        // Anything this long is refused by the size limit before a byte of it is read.
        return new HostMemory(source, (int)Math.Min(length, int.MaxValue));
    }

    private static void Report(Exception failure, string input, Output output)
    {
        try
        {
            output.Copy(Encoding.UTF8.GetBytes(FailureText.Of(failure, input)));
        }
        catch (OutOfMemoryException)
        {
            output.Copy("not enough memory"u8);
        }
    }

    /// <summary>A buffer pointer and its length, either of which the caller may not want. Both start out empty.</summary>
    private readonly struct Output
    {
        private readonly byte** _text;
        private readonly uint* _length;

        public Output(byte** text, uint* length)
        {
            _text = text;
            _length = length;
            Set(null, 0);
        }

        public void Take(MallocStream buffer) => Set(buffer.Detach(out uint length), length);

        /// <summary>Never throws. If even this little memory cannot be had, only the length tells of the failure.</summary>
        public void Copy(ReadOnlySpan<byte> text)
        {
            byte* copy = _text is null ? null : TryAllocate(text.Length + 1);
            if (copy is not null)
            {
                text.CopyTo(new Span<byte>(copy, text.Length));
                copy[text.Length] = 0;
            }

            Set(copy, (uint)text.Length);
        }

        private static byte* TryAllocate(int size)
        {
            try
            {
                return (byte*)NativeMemory.Alloc((nuint)size);
            }
            catch (OutOfMemoryException)
            {
                return null;
            }
        }

        private void Set(byte* text, uint length)
        {
            if (_text is not null)
            {
                *_text = text;
            }

            if (_length is not null)
            {
                *_length = length;
            }
        }
    }
}
