namespace MetaFFI.Runtime.Dotnet.Errors;

/// <summary>The caller asked for something that cannot be done. The message says all, so the host gets no stack.</summary>
internal class CallException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A value that does not fit. Whoever knows the member and the parameter adds them.</summary>
internal sealed class ValueException(string message, Exception? cause = null) : CallException(message, cause);
