using System.Runtime.CompilerServices;
using System.Text;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Hosting;
using MetaFFI.Runtime.Dotnet.Loading;
using static MetaFFI.Runtime.Dotnet.Python.CPython;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Turns a failure into Python's current error.</summary>
internal static unsafe class PythonErrors
{
    private const string ForATie = "\nTo choose one, give an argument its type: Int64(5), Func[int, int](f) or dotnet.cast(IFoo, value).";

    /// <summary>Gives 0, which is what a function of Python's returns then.</summary>
    public static nint Raise(Exception failure)
    {
        try
        {
            using var error = new Owned(ToPython(failure));
            PyErr_Restore(Py.NewReference(Py.TypeOf(error)), Py.NewReference(error), PyException_GetTraceback(error));
        }
        catch (PythonException second)
        {
            nint error = second.Raised.Pointer;
            PyErr_SetObject(Py.TypeOf(error), error);
        }
        catch (Exception second)
        {
            using var message = new Owned(Py.FromText($"{failure.GetType()} could not be raised: {second.GetType()}"));
            PyErr_SetObject(BuiltIn("RuntimeError"), message);
        }

        return 0;
    }

    public static nint ToPython(Exception failure) => failure switch
    {
        PythonException passing => Py.NewReference(passing.Raised.Pointer),
        CallException or HostExitingException or InsufficientExecutionStackException =>
            Package.Call(BuiltIn(TypeFor(failure)), TextOf(failure)),
        _ when PythonException.TakeRaisedAs(failure) is var raised and not 0 => raised,
        IPythonDerived derived => PythonHalf.Of(derived).Instance(),
        _ => NewInstance(failure),
    };

    /// <summary>.NET's part of the stack, without our own frames, and where a missing file was looked for.</summary>
    public static string NoteOn(Exception exception) =>
        string.Join('\n', new[] { ErrorText.StackOf(exception), Modules.ExplainMissing(exception) }.Where(part => part is { Length: > 0 }));

    private static nint NewInstance(Exception failure)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        var wrapper = new HandedOver(Wrappers.New(Py.Extension.WrapperType, failure));
        return Package.Call("_errors.instance", new Borrowed(ClassTable.For(failure.GetType()).Pointer), wrapper, failure.InnerException);
    }

    private static string TypeFor(Exception failure) => failure switch
    {
        BuiltInError error => error.PythonType,
        BindException { Problem: BindProblem.NoMember } => "AttributeError",
        BindException { Problem: BindProblem.OutOfRange } or ValueException { IsOutOfRange: true } => "OverflowError",
        InsufficientExecutionStackException => "RecursionError",
        HostExitingException => "RuntimeError",
        _ => "TypeError",
    };

    private static string TextOf(Exception failure) => failure.Message + failure switch
    {
        BindException { Problem: BindProblem.Tie } => ForATie,
        BindException { GenericName: { } name } => $"\nType arguments that cannot be inferred go in brackets: {name}[T](...)",
        _ => "",
    };

    private static nint BuiltIn(string name) => *(nint*)Shim.FindSymbol(Encoding.UTF8.GetBytes($"PyExc_{name}\0"));
}
