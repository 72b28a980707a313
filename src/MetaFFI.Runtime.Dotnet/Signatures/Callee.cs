using System.Reflection;
using System.Runtime.InteropServices;

namespace MetaFFI.Runtime.Dotnet.Signatures;

internal enum CalleeKind : byte
{
    Method,
    Constructor,

    /// <summary>A constructor that runs on an object that exists, as <c>base(...)</c> does.</summary>
    BaseConstructor,

    /// <summary>The implicit constructor of a struct.</summary>
    DefaultValue,
    FieldGetter,
    FieldSetter,
    Releaser,
}

/// <summary>Something to call, with its values in the order that the IDL gives them.</summary>
internal sealed class Callee
{
    private const int MostValues = 127;

    /// <summary><paramref name="member"/> is a method or a field, or else the type.</summary>
    public Callee(CalleeKind kind, MemberInfo member, object? target = null)
    {
        Target = target;
        Kind = kind;
        Member = member;
        Owner = member as Type ?? member.DeclaringType;
        bool isOfObject = member is MethodInfo { IsStatic: false } or FieldInfo { IsStatic: false };
        bool hasInstance = isOfObject || kind is CalleeKind.Releaser or CalleeKind.BaseConstructor;
        Instance = hasInstance && target is null && Owner is not null ? new CallValue("this_instance", Owner) : null;
        Parameters = member switch
        {
            MethodBase method => Array.ConvertAll(method.GetParameters(), CallValue.Of),
            FieldInfo field when kind == CalleeKind.FieldSetter => [new CallValue("value", field.FieldType)],
            _ => [],
        };
        Result = ResultOf(kind, member, Owner);
        Inputs = Listing(Instance, Array.FindAll(Parameters, parameter => parameter.Passing != Passing.Out));
        Outputs = Listing(Result, Array.FindAll(Parameters, parameter => parameter.IsReturned));
    }

    public CalleeKind Kind { get; }

    public MemberInfo Member { get; }

    /// <summary>Null for a global.</summary>
    public Type? Owner { get; }

    /// <summary>An instance that is fixed, and so is no input.</summary>
    public object? Target { get; }

    public CallValue? Instance { get; }

    public CallValue[] Parameters { get; }

    public CallValue? Result { get; }

    public CallValue[] Inputs { get; }

    public CallValue[] Outputs { get; }

    /// <summary>Whether it is called as <c>base.Method()</c> is: without looking for an override.</summary>
    public bool IsBaseCall { get; init; }

    /// <summary>A member of a generic class, whose type arguments each instance gives.</summary>
    public bool DependsOnInstance => Instance is { Type.ContainsGenericParameters: true };

    public static Callee Of(MethodBase method) => new(method is ConstructorInfo ? CalleeKind.Constructor : CalleeKind.Method, method);

    /// <summary>A delegate's <c>Invoke</c>, whose first input is the delegate itself.</summary>
    public static Callee OfDelegate(Type type) => Of(type.GetMethod("Invoke") ?? throw new MissingMethodException(type.Name, "Invoke"));

    /// <summary>Whether a caller can stop after this many inputs.</summary>
    public bool Takes(int inputCount) =>
        inputCount == Inputs.Length
        || (inputCount < Inputs.Length && Array.TrueForAll(Inputs[inputCount..], input => input.IsOptional || input.IsParams));

    /// <summary>The same member of a constructed type.</summary>
    public Callee On(Type constructed) =>
        new(Kind, Member is Type ? constructed : constructed.GetMemberWithSameMetadataDefinitionAs(Member));

    /// <summary>Why it cannot be called across a language boundary, or null.</summary>
    public string? Obstacle() => Member switch
    {
        _ when Kind == CalleeKind.Releaser => null,
        MethodInfo { IsGenericMethodDefinition: true } => "it needs type arguments, which Dotnet_Call and Dotnet_CallStatic can give",
        _ when Instance is null && Owner is { ContainsGenericParameters: true } =>
            "its class needs type arguments, which Dotnet_New and Dotnet_CallStatic can give",
        MethodBase { CallingConvention: var convention } when convention.HasFlag(CallingConventions.VarArgs) => "it takes __arglist",
        _ when Kind == CalleeKind.Constructor && Owner is { IsAbstract: true } => "it is the constructor of an abstract class",
        MethodInfo { IsAbstract: true } when IsBaseCall => "it is abstract",
        MethodInfo { IsStatic: true, IsAbstract: true } => "it is a static abstract member",
        MethodInfo { IsStatic: true } when Member.IsDefined(typeof(UnmanagedCallersOnlyAttribute)) => "it is UnmanagedCallersOnly",
        _ when Array.Exists(Inputs, IsStackOnly) || Array.Exists(Outputs, IsStackOnly) => "it uses a ref struct",
        _ when Math.Max(Inputs.Length, Outputs.Length) > MostValues => "it has more than 127 parameters or return values",
        _ => null,
    };

    public override string ToString() => Member switch
    {
        Type type => Kind == CalleeKind.Releaser ? $"the releaser of {CSharpNames.Of(type)}" : $"new {CSharpNames.Of(type)}()",
        _ => CSharpNames.Of(Member),
    };

    private bool IsStackOnly(CallValue value) =>
        value.Carrier.IsByRefLike || value.Type == typeof(void) || (value == Instance && value.Type.IsByRefLike);

    private static CallValue[] Listing(CallValue? first, CallValue[] rest) => first is null ? rest : [first, .. rest];

    private static CallValue? ResultOf(CalleeKind kind, MemberInfo member, Type? owner) => member switch
    {
        _ when kind is CalleeKind.Constructor or CalleeKind.DefaultValue && owner is not null => new("new_instance", owner),
        FieldInfo field when kind == CalleeKind.FieldGetter => new("result", field.FieldType),
        MethodInfo { ReturnType.IsByRef: true } method => new("result", method.ReturnType.Element, Passing.Ref),
        MethodInfo method when method.ReturnType != typeof(void) => new("result", method.ReturnType),
        _ => null,
    };
}
