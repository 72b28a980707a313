namespace MetaFFI.Idl.Dotnet.Text;

internal sealed class MalformedXmlException(string message) : Exception(message);
