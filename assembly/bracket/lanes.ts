// Arithmetic on four floats at once where V is v128, and on one where it is f32. Both round alike.
export class Lanes {
  @inline static all<V>(value: f32): V {
    if (isVector<V>()) return <V>f32x4.splat(value);
    else return <V>value;
  }

  @inline static add<V>(a: V, b: V): V {
    if (isVector<V>()) return <V>f32x4.add(<v128>a, <v128>b);
    else return <V>(<f32>a + <f32>b);
  }

  @inline static sub<V>(a: V, b: V): V {
    if (isVector<V>()) return <V>f32x4.sub(<v128>a, <v128>b);
    else return <V>(<f32>a - <f32>b);
  }

  @inline static mul<V>(a: V, b: V): V {
    if (isVector<V>()) return <V>f32x4.mul(<v128>a, <v128>b);
    else return <V>(<f32>a * <f32>b);
  }

  @inline static div<V>(a: V, b: V): V {
    if (isVector<V>()) return <V>f32x4.div(<v128>a, <v128>b);
    else return <V>(<f32>a / <f32>b);
  }

  @inline static min<V>(a: V, b: V): V {
    if (isVector<V>()) return <V>f32x4.pmin(<v128>a, <v128>b);
    else return select<V>(b, a, <f32>b < <f32>a);
  }

  @inline static max<V>(a: V, b: V): V {
    if (isVector<V>()) return <V>f32x4.pmax(<v128>a, <v128>b);
    else return select<V>(b, a, <f32>a < <f32>b);
  }

  @inline static clamp<V>(value: V, low: V, high: V): V {
    return Lanes.min<V>(Lanes.max<V>(value, low), high);
  }
}
