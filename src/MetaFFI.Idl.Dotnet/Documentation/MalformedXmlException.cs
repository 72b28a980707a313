namespace MetaFFI.Idl.Dotnet.Documentation;

internal sealed class MalformedXmlException(string message) : Exception(message);
