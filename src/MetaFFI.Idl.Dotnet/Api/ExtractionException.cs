using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet;

/// <summary>The input or an option cannot be used. The message is one line that names the file and the cause.</summary>
public sealed class ExtractionException : Exception
{
    internal ExtractionException(string message, Exception? cause = null)
        : base(DisplayText.OneLine(message), cause)
    {
    }

    internal static ExtractionException For(string path, string problem, Exception? cause = null) => new($"{path}: {problem}", cause);
}
