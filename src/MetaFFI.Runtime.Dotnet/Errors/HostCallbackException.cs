namespace MetaFFI.Runtime.Dotnet.Errors;

/// <summary>A host's function failed, or gave a result that does not fit. The message has the host's own text.</summary>
internal class HostCallbackException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A callback came when the host could take no more.</summary>
internal sealed class HostExitingException() : HostCallbackException("Python is exiting, and takes no more callbacks");
