// The ways in which people wrap, freeze, register, extend and construct classes. class-shapes.test.ts compiles this with
// each compiler and dialect. Each shape has to read 01 0203 as a = 1 and b = 0x203, or fail with a definition error.
import { bitSize, create, endian, fromBytes, Struct, toBytes, u8, u16 } from "bitwright";

const proxied = (target) => new Proxy(target, {});
const subclassed = (target) => class extends target {} as never;
const sealed = (target) => void [target, target.prototype].forEach(Object.freeze);
const measured = (target) => void bitSize(target);

function wrapped(target) {
  function Wrapper() {
    return new target();
  }
  Wrapper.prototype = target.prototype;
  return Wrapper as never;
}

function base() {
  class Base extends Struct {
    @u8 a!: number;
  }
  return Base;
}

export const SHAPES = {
  "a static field that creates one"() {
    class A extends Struct {
      @u8 a!: number;
      @u16 b!: number;
      static DEFAULT = create(this, { a: 7 });
    }
    return A;
  },
  "a static field that constructs one"() {
    class A extends base() {
      @u16 b!: number;
      static DEFAULT = new this();
    }
    return A;
  },
  "a decorator that measures it"() {
    @measured
    class A extends base() {
      @u16 b = 0;
    }
    return A;
  },
  "a decorator that measures it, over one of ours"() {
    @measured
    @endian("big")
    class A extends base() {
      @u16 b!: number;
    }
    return A;
  },
  "a decorator that measures it, under one of ours"() {
    @endian("big")
    @measured
    class A extends base() {
      @u16 b!: number;
    }
    return A;
  },
  "a proxy of a subclass"() {
    @proxied
    class A extends base() {
      @u16 b!: number;
    }
    return A;
  },
  "a subclass of a proxy"() {
    class A extends proxied(base()) {
      @u16 b!: number;
    }
    return A;
  },
  "a decorator that subclasses it"() {
    @subclassed
    @endian("big")
    class A extends base() {
      @u16 b!: number;
    }
    return A;
  },
  "a function with its prototype"() {
    class A extends base() {
      @u16 b!: number;
    }
    return wrapped(A);
  },
  "a mixin"() {
    const withB = (Base) => {
      class Mixed extends Base {
        @u16 b!: number;
      }
      return Mixed;
    };
    return class extends withB(base()) {};
  },
  "a frozen class"() {
    class A extends base() {
      @u16 b!: number;
    }
    sealed(A);
    return A;
  },
  "a constructor that freezes"() {
    class A extends base() {
      @u16 b!: number;
      tags = [];
      constructor() {
        super();
        Object.freeze(this);
      }
    }
    return A;
  },
  "a constructor that gives one instance"() {
    let only;
    class A extends base() {
      @u16 b!: number;
      tags = [];
      constructor() {
        super();
        return (only ??= Object.assign(this));
      }
    }
    return A;
  },
  "a constructor that needs an argument"() {
    class A extends base() {
      @u16 b!: number;
      label: string;
      constructor(options: { name: string }) {
        super();
        this.label = options.name.trim();
      }
    }
    return A;
  },
  "the same beside an initialiser"() {
    class A extends base() {
      @u16 b!: number;
      tags = [];
      constructor(id: number) {
        super();
        if (!Number.isInteger(id)) throw new TypeError("needs an id");
      }
    }
    return A;
  },
  "a decorated accessor"() {
    class A extends base() {
      @(u16 as CallableFunction) accessor b = 0;
    }
    return A;
  },
  "an undecorated accessor"() {
    class A extends base() {
      @u16 b!: number;
      accessor level = 3;
      check() {
        return this.level === 3;
      }
    }
    return A;
  },
  "a private field"() {
    class A extends base() {
      #level = 3;
      @u16 b!: number;
      check() {
        return this.#level === 3;
      }
    }
    return A;
  },
};

export function outcomeOf(makeClass) {
  try {
    const type = makeClass();
    const { value } = fromBytes<{ a: number; b: number; check?(): boolean }>(type, Uint8Array.of(1, 2, 3));
    const isRight = value.a === 1 && value.b === 0x203 && value instanceof type && (value.check?.() ?? true);
    return isRight && toBytes(type, value).join() === "1,2,3" ? "right" : `wrong: ${JSON.stringify(value)}`;
  } catch (error) {
    return `${error.kind ?? error.name}: ${error.message}`;
  }
}
