using System.Text;

namespace MetaFFI.Idl.Dotnet.Cli.Shell;

/// <summary>We write UTF-8. A Windows console must be told so, and keeps that code page for its shell unless it is put back.</summary>
internal sealed class Utf8Console : IDisposable
{
    private readonly Encoding? _earlier;

    public Utf8Console()
    {
        if (OperatingSystem.IsWindows())
        {
            _earlier = Console.OutputEncoding;
            TrySet(new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        }
    }

    public void Dispose()
    {
        if (_earlier is not null)
        {
            TrySet(_earlier);
        }
    }

    private static void TrySet(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
        }
        catch (IOException)
        {
            // There is no console, so there is nothing to garble.
            Console.SetError(new StreamWriter(Console.OpenStandardError(), encoding) { AutoFlush = true });
        }
    }
}
