using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>
/// Finds members that cannot wait or call back, so that Python's lock may stay held. A leaf has no loop, static field or virtual
/// call, and calls only leaves. What it does on a path that throws does not count.
/// </summary>
internal static class Leaves
{
    private const int MostDepth = 6;
    private const int MostBytes = 400;

    private static readonly OpCode[] RiskyCodes = [OpCodes.Ldsfld, OpCodes.Ldsflda, OpCodes.Stsfld, OpCodes.Calli, OpCodes.Constrained];

    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => field.GetValue(null)).OfType<OpCode>().ToDictionary(code => code.Value);

    /// <summary>With <paramref name="isExactReceiver"/>, no override of it can be the one that runs.</summary>
    public static bool IsLeaf(Callee callee, bool isExactReceiver)
    {
        try
        {
            return callee.Member is not MethodBase method || ((isExactReceiver || !CanBeOverridden(method)) && IsLeaf(method, depth: 0));
        }
        catch (Exception error) when (error is IOException or TypeLoadException or ArgumentException or MissingMemberException)
        {
            return false;
        }
    }

    private static bool CanBeOverridden(MethodBase method) => method is { IsVirtual: true, IsFinal: false, DeclaringType.IsSealed: false };

    private static bool IsLeaf(MethodBase method, int depth)
    {
        if (depth > MostDepth || method.MethodImplementationFlags.HasFlag(MethodImplAttributes.Synchronized))
        {
            return false;
        }

        if (InstructionsOf(method) is not { } instructions)
        {
            return method.DeclaringType == typeof(Math) || method.DeclaringType == typeof(MathF);
        }

        // From the end, so that each instruction knows whether its path throws.
        bool leadsToThrow = false;
        for (int i = instructions.Count - 1; i >= 0; i--)
        {
            (OpCode code, int operand) = instructions[i];
            MethodBase? called = code.OperandType == OperandType.InlineMethod ? Resolve(method, operand) : null;
            bool branches = code.FlowControl is FlowControl.Branch or FlowControl.Cond_Branch;
            leadsToThrow = code.FlowControl == FlowControl.Throw || NeverReturns(called)
                || (leadsToThrow && !branches && code.FlowControl != FlowControl.Return);
            bool isVirtualCall = code == OpCodes.Callvirt && called is not null && CanBeOverridden(called);
            bool isHarmless = called is not null ? !isVirtualCall && (leadsToThrow || IsLeaf(called, depth + 1))
                : branches ? operand >= 0
                : !RiskyCodes.Contains(code);
            if (!isHarmless && !leadsToThrow)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A helper that only builds an exception and throws it.</summary>
    private static bool NeverReturns(MethodBase? method) =>
        method is { IsStatic: true } && method.Name.Contains("Throw", StringComparison.Ordinal)
        && InstructionsOf(method)?.TrueForAll(each => each.Code != OpCodes.Ret) == true;

    private static MethodBase? Resolve(MethodBase caller, int token)
    {
        Type[]? ofMethod = caller.IsGenericMethod ? caller.GetGenericArguments() : null;
        return caller.Module.ResolveMethod(token, caller.DeclaringType?.GetGenericArguments(), ofMethod);
    }

    /// <summary>Null for a method that is long, or has no IL. The operand of a switch is its farthest jump back.</summary>
    private static List<(OpCode Code, int Operand)>? InstructionsOf(MethodBase method)
    {
        if (method.GetMethodBody()?.GetILAsByteArray() is not { Length: <= MostBytes } il)
        {
            return null;
        }

        var instructions = new List<(OpCode, int)>();
        for (int at = 0; at < il.Length;)
        {
            OpCode code = Codes[il[at] == OpCodes.Prefix1.Value ? (short)((il[at] << 8) | il[at + 1]) : il[at]];
            at += code.Size;
            int size = code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => sizeof(int) * (1 + BitConverter.ToInt32(il, at)),
                _ => 4,
            };
            int[] words = MemoryMarshal.Cast<byte, int>(il.AsSpan(at, size)).ToArray();
            instructions.Add((code, size == 1 ? (sbyte)il[at] : words.DefaultIfEmpty().Min()));
            at += size;
        }

        return instructions;
    }
}
