using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet;

/// <summary>Words any failure for a user, at the edge of the plugin or the command line.</summary>
internal static class FailureText
{
    public static string Of(Exception failure, string input) => failure switch
    {
        ExtractionException => failure.Message,
        OutOfMemoryException => DisplayText.OneLine($"{input}: not enough memory; take a part with the option 'include'"),
        IOException or UnauthorizedAccessException => DisplayText.OneLine($"{input}: {failure.Message}"),
        _ => DisplayText.OneLine($"{input}: internal error, please report it: {failure.GetType().Name}: {failure.Message}"),
    };
}
