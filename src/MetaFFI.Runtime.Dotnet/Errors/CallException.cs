namespace MetaFFI.Runtime.Dotnet.Errors;

/// <summary>The caller asked for something that cannot be done. The message says all, so the host gets no stack.</summary>
internal class CallException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>A value that does not fit. Whoever knows the member and the parameter adds them.</summary>
internal sealed class ValueException(string message, Exception? cause = null) : CallException(message, cause)
{
    /// <summary>Whether only its size is wrong.</summary>
    public bool IsOutOfRange { get; init; }

    public ValueException Within(string place) => new($"{place}: {Message}", InnerException) { IsOutOfRange = IsOutOfRange };
}

internal enum BindProblem : byte
{
    NoMember,
    NoOverload,

    /// <summary>An overload would fit, were a number smaller.</summary>
    OutOfRange,
    Tie,
}

/// <summary>A name and some arguments mean no one member. Each front adds what to write, in its own spelling.</summary>
internal sealed class BindException(BindProblem problem, string message) : CallException(message)
{
    public BindProblem Problem => problem;

    /// <summary>The method's name, where type arguments might have helped.</summary>
    public string? GenericName { get; init; }
}
