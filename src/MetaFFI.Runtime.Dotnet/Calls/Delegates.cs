using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Calls;

/// <summary>What a delegate of ours is closed over. A class is derived from it for each type of delegate.</summary>
internal abstract class DelegateTarget
{
    /// <summary>The function and the delegate's <c>Invoke</c>, in the form that its front needs them.</summary>
    public object? State;
}

/// <summary>
/// Makes delegates that call a host's function. Each is a real instance method with the parameters of its type, since
/// template engines and web frameworks read them.
/// </summary>
/// <param name="emitBody">Writes that method for a signature.</param>
internal sealed class Delegates(Action<Callee, ILGenerator> emitBody)
{
    private readonly ConcurrentDictionary<Type, MethodInfo> _methods = new();

    public Delegate Create(Type type, object state)
    {
        MethodInfo method = _methods.GetOrAdd(type, Generate);
        var target = (DelegateTarget)RuntimeHelpers.GetUninitializedObject(method.DeclaringType ?? type);
        target.State = state;
        return method.CreateDelegate(type, target);
    }

    private MethodInfo Generate(Type type)
    {
        var signature = Callee.OfDelegate(type);
        var invoke = (MethodInfo)signature.Member;
        ModuleBuilder module = GeneratedTypes.NewModule([invoke.ReturnType, .. signature.Parameters.Select(parameter => parameter.Type)]);
        const TypeAttributes Closed = TypeAttributes.Public | TypeAttributes.Sealed;
        TypeBuilder target = module.DefineType(ErrorText.GeneratedName + ".Function", Closed, typeof(DelegateTarget));
        MethodBuilder method = target.DefineMethod(invoke.Name, MethodAttributes.Public | MethodAttributes.HideBySig);
        GeneratedTypes.CopySignature(method, invoke, each => each.IsFunctionPointer ? typeof(nint) : each);
        emitBody(signature, method.GetILGenerator());
        return Carriers.Required(target.CreateType().GetMethod(invoke.Name));
    }
}
