openapi: 3.1.0
info:
  title: cstpp
  version: 0.1.0
  description: Arithmetic in a constant number of instructions on a RAM that can
    only add, with exact counts. After Grandjean and Jachiet, "Constant Time
    with Minimal Preprocessing" (arXiv 2509.10188).
components:
  schemas:
    Instruction:
      anyOf:
        - type: array
          prefixItems:
            - type: string
              enum:
                - Add
                - Halt
                - Div
                - Mod
          items: false
          minItems: 1
          maxItems: 1
        - type: array
          prefixItems:
            - type: string
              enum:
                - GetN
                - Input
                - Output
            - type: integer
              minimum: 0
          items: false
          minItems: 2
          maxItems: 2
        - type: array
          prefixItems:
            - type: string
              enum:
                - Cst
                - Move
                - Store
                - Load
            - type: integer
              minimum: 0
            - type: integer
              minimum: 0
          items: false
          minItems: 3
          maxItems: 3
        - type: array
          prefixItems:
            - type: string
              enum:
                - Jzero
            - type: integer
              minimum: 0
            - type: integer
              minimum: 0
            - type: integer
              minimum: 0
          items: false
          minItems: 4
          maxItems: 4
      description: An opcode, then its arguments.
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
          minimum: 0
        detail:
          type: string
          description: What to change.
        code:
          type: string
          enum:
            - invalid_operand
            - invalid_request
            - syntax_error
            - unknown_operation
            - not_found
            - method_not_allowed
            - timeout
            - precondition_failed
            - too_large
            - unsupported_encoding
            - range_not_satisfiable
            - operand_out_of_range
            - undefined
            - budget_exceeded
            - register_bound
            - input_exhausted
            - not_an_integer
            - thrown
            - rate_limited
            - internal_error
            - not_ready
            - busy
            - worker_failed
        requestId:
          type: string
        parameter:
          type: string
        line:
          type: integer
          minimum: 0
        column:
          type: integer
          minimum: 0
        errors:
          description: Every mistake, if a source has several.
          type: array
          items:
            type: object
            properties:
              line:
                type: integer
                minimum: 0
              column:
                type: integer
                minimum: 0
              detail:
                type: string
            required:
              - line
              - column
              - detail
        value:
          description: The value that a run trapped on.
          type: string
          pattern: ^\d+$
        output:
          description: What a run had output before it failed.
          type: array
          items:
            type: string
        instructions:
          description: Its counts until then.
          type: object
          properties:
            own:
              type: integer
              minimum: 0
            setup:
              type: integer
              minimum: 0
            total:
              type: integer
              minimum: 0
          required:
            - own
            - setup
            - total
        space:
          type: integer
          minimum: 0
        points:
          description: What a sweep had measured before it failed.
          type: array
          items:
            type: object
            propertyNames:
              type: string
            additionalProperties:
              type: integer
              minimum: 0
        limit:
          description: The name of the limit that was passed.
          type: string
        maximum:
          type: integer
          minimum: 0
        nearest:
          type: string
        operandLimit:
          description: N^d.
          type: string
          pattern: ^\d+$
        dNeeded:
          description: The least d at which the operand would fit.
          type: integer
          minimum: 0
        progress:
          type: object
          properties:
            phase:
              type: string
              enum:
                - compiling
                - preprocessing
                - stopping
            current:
              description: The operation being compiled, or the table being built.
              type: string
            done:
              type: integer
              minimum: 0
            total:
              type: integer
              minimum: 0
            instructions:
              type: integer
              minimum: 0
          required:
            - phase
            - done
            - total
            - instructions
      required:
        - type
        - title
        - status
        - detail
        - code
    Answer:
      type: object
      properties:
        op:
          type: string
          enum:
            - pred
            - add
            - sub
            - mult
            - div
            - mod
            - lt
            - eq
            - pow
            - log
            - logceil
            - log2
            - sqrt
            - root
            - and
            - or
            - xor
            - length
            - not
            - shl
            - shr
            - concat
            - fib
            - fact
            - fibinv
            - factinv
            - gcd
            - rule30
            - rule110
            - tower
            - logstar
            - ackermann
            - exp
        operands:
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
            pattern: ^\d+$
        status:
          type: string
          enum:
            - ok
            - overflow
        result:
          anyOf:
            - type: string
              pattern: ^\d+$
            - type: "null"
          description: Null on overflow.
        instructions:
          type: object
          properties:
            total:
              type: integer
              minimum: 0
            bound:
              type: integer
              minimum: 0
              description: The procedure's longest path.
            byOpcode:
              type: object
              propertyNames:
                type: string
                enum:
                  - Cst
                  - Move
                  - Store
                  - Load
                  - Jzero
                  - Add
                  - GetN
                  - Input
                  - Output
                  - Halt
                  - Div
                  - Mod
              additionalProperties:
                type: integer
                minimum: 0
              description: Executed instructions; zeros may be left out.
          required:
            - total
            - bound
            - byOpcode
        machine:
          type: object
          properties:
            N:
              type: integer
              minimum: 0
            d:
              type: integer
              minimum: 0
          required:
            - N
            - d
      required:
        - op
        - operands
        - status
        - result
        - instructions
        - machine
    Program:
      type: object
      properties:
        op:
          type: string
        d:
          type: integer
          minimum: 0
        primitives:
          type: array
          items:
            type: string
            enum:
              - Add
              - Div
              - Mod
        registers:
          type: object
          properties:
            perN:
              type: integer
              minimum: 0
            fixed:
              type: integer
              minimum: 0
          required:
            - perN
            - fixed
          description: Values and addresses stay below perN * N + fixed.
        operands:
          description: In the order they are read.
          type: array
          items:
            type: string
        entry:
          type: integer
          minimum: 0
          description: The preprocessing is code[0 .. entry), the procedure the rest.
        bound:
          description: The procedure's longest path. A script has none.
          type: integer
          minimum: 0
        preprocessingBound:
          type: object
          properties:
            perN:
              type: integer
              minimum: 0
            fixed:
              type: integer
              minimum: 0
          required:
            - perN
            - fixed
          description: For every N, the preprocessing takes at most perN * N + fixed
            instructions.
        code:
          type: array
          items:
            $ref: "#/components/schemas/Instruction"
      required:
        - primitives
        - registers
        - entry
        - code
    Fit:
      type: object
      properties:
        terms:
          type: array
          items:
            type: object
            properties:
              growth:
                type: string
                enum:
                  - "1"
                  - log N
                  - sqrt N
                  - N
                  - N log N
                  - N^2
                  - N^3
              coefficient:
                type: number
            required:
              - growth
              - coefficient
          description: The curve is their sum, with the leading one first. Logarithms are
            to base 2.
        formula:
          type: string
      required:
        - terms
        - formula
paths:
  /openapi.yaml:
    get:
      operationId: openapi
      summary: This document
      responses:
        "200":
          description: OpenAPI 3.1.
          content:
            application/yaml:
              schema:
                type: string
  /metrics:
    get:
      operationId: metrics
      summary: Metrics
      responses:
        "200":
          description: Prometheus text.
          content:
            text/plain:
              schema:
                type: string
  /op:
    get:
      operationId: listOperations
      summary: The operations, each with its bound
      responses:
        "200":
          description: The operations that are loaded.
          content:
            application/json:
              schema:
                type: object
                properties:
                  ops:
                    type: array
                    items:
                      type: object
                      properties:
                        name:
                          type: string
                          enum:
                            - pred
                            - add
                            - sub
                            - mult
                            - div
                            - mod
                            - lt
                            - eq
                            - pow
                            - log
                            - logceil
                            - log2
                            - sqrt
                            - root
                            - and
                            - or
                            - xor
                            - length
                            - not
                            - shl
                            - shr
                            - concat
                            - fib
                            - fact
                            - fibinv
                            - factinv
                            - gcd
                            - rule30
                            - rule110
                            - tower
                            - logstar
                            - ackermann
                            - exp
                        operands:
                          type: array
                          items:
                            type: string
                        summary:
                          type: string
                        undefinedWhen:
                          type: string
                        bound:
                          type: integer
                          minimum: 0
                        preprocessing:
                          type: object
                          properties:
                            instructions:
                              type: integer
                              minimum: 0
                            cells:
                              type: integer
                              minimum: 0
                          required:
                            - instructions
                            - cells
                          description: Of the tables that it uses.
                      required:
                        - name
                        - operands
                        - summary
                        - bound
                        - preprocessing
                required:
                  - ops
        "503":
          description: not_ready
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /op/{op}:
    get:
      operationId: query
      summary: Run one operation on the RAM
      parameters:
        - schema:
            type: string
          example: "123456789"
          in: query
          name: x
          required: true
          description: A natural number, spelled like 1234, 1_234, 0x4d2, 1e6 or 2^64-1.
        - schema:
            type: string
          example: "987654321"
          in: query
          name: y
          required: false
          description: For an operation of two operands.
        - schema:
            type: string
            enum:
              - pred
              - add
              - sub
              - mult
              - div
              - mod
              - lt
              - eq
              - pow
              - log
              - logceil
              - log2
              - sqrt
              - root
              - and
              - or
              - xor
              - length
              - not
              - shl
              - shr
              - concat
              - fib
              - fact
              - fibinv
              - factinv
              - gcd
              - rule30
              - rule110
              - tower
              - logstar
              - ackermann
              - exp
          example: mult
          in: path
          name: op
          required: true
      responses:
        "200":
          description: The result, or overflow.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Answer"
        "400":
          description: invalid_operand
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "404":
          description: unknown_operation
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: too_large
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "422":
          description: operand_out_of_range, undefined
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "503":
          description: not_ready
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /op/{op}/trace:
    get:
      operationId: trace
      summary: Run one operation and list the executed instructions
      parameters:
        - schema:
            type: string
          example: "123456789"
          in: query
          name: x
          required: true
          description: A natural number, spelled like 1234, 1_234, 0x4d2, 1e6 or 2^64-1.
        - schema:
            type: string
          example: "987654321"
          in: query
          name: y
          required: false
          description: For an operation of two operands.
        - schema:
            default: 0
            type: integer
            minimum: 0
          in: query
          name: offset
          required: false
          description: How many executed instructions to skip.
        - schema:
            default: 1000
            type: integer
            minimum: 0
          in: query
          name: limit
          required: false
          description: How many to give.
        - schema:
            type: string
            enum:
              - pred
              - add
              - sub
              - mult
              - div
              - mod
              - lt
              - eq
              - pow
              - log
              - logceil
              - log2
              - sqrt
              - root
              - and
              - or
              - xor
              - length
              - not
              - shl
              - shr
              - concat
              - fib
              - fact
              - fibinv
              - factinv
              - gcd
              - rule30
              - rule110
              - tower
              - logstar
              - ackermann
              - exp
          example: mult
          in: path
          name: op
          required: true
      responses:
        "200":
          description: The answer and one page of steps.
          content:
            application/json:
              schema:
                type: object
                properties:
                  op:
                    type: string
                    enum:
                      - pred
                      - add
                      - sub
                      - mult
                      - div
                      - mod
                      - lt
                      - eq
                      - pow
                      - log
                      - logceil
                      - log2
                      - sqrt
                      - root
                      - and
                      - or
                      - xor
                      - length
                      - not
                      - shl
                      - shr
                      - concat
                      - fib
                      - fact
                      - fibinv
                      - factinv
                      - gcd
                      - rule30
                      - rule110
                      - tower
                      - logstar
                      - ackermann
                      - exp
                  operands:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      type: string
                      pattern: ^\d+$
                  status:
                    type: string
                    enum:
                      - ok
                      - overflow
                  result:
                    anyOf:
                      - type: string
                        pattern: ^\d+$
                      - type: "null"
                    description: Null on overflow.
                  instructions:
                    type: object
                    properties:
                      total:
                        type: integer
                        minimum: 0
                      bound:
                        type: integer
                        minimum: 0
                        description: The procedure's longest path.
                      byOpcode:
                        type: object
                        propertyNames:
                          type: string
                          enum:
                            - Cst
                            - Move
                            - Store
                            - Load
                            - Jzero
                            - Add
                            - GetN
                            - Input
                            - Output
                            - Halt
                            - Div
                            - Mod
                        additionalProperties:
                          type: integer
                          minimum: 0
                        description: Executed instructions; zeros may be left out.
                    required:
                      - total
                      - bound
                      - byOpcode
                  machine:
                    type: object
                    properties:
                      N:
                        type: integer
                        minimum: 0
                      d:
                        type: integer
                        minimum: 0
                    required:
                      - N
                      - d
                  offset:
                    type: integer
                    minimum: 0
                  limit:
                    type: integer
                    minimum: 0
                  steps:
                    type: array
                    items:
                      type: object
                      properties:
                        index:
                          type: integer
                          minimum: 0
                          description: The instruction's position in the program.
                        instruction:
                          $ref: "#/components/schemas/Instruction"
                        wrote:
                          type: object
                          properties:
                            register:
                              type: integer
                              minimum: 0
                            value:
                              type: integer
                              minimum: 0
                          required:
                            - register
                            - value
                        output:
                          type: integer
                          minimum: 0
                        table:
                          description: The table cell read.
                          type: object
                          properties:
                            name:
                              type: string
                            index:
                              type: integer
                              minimum: 0
                            value:
                              type: integer
                              minimum: 0
                          required:
                            - name
                            - index
                            - value
                        step:
                          type: array
                          items:
                            type: string
                          description: Nested steps of the algorithm, outermost first.
                      required:
                        - index
                        - instruction
                        - step
                required:
                  - op
                  - operands
                  - status
                  - result
                  - instructions
                  - machine
                  - offset
                  - limit
                  - steps
        "400":
          description: invalid_operand, invalid_request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "404":
          description: unknown_operation
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: too_large
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "422":
          description: operand_out_of_range, undefined
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "503":
          description: not_ready, busy
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /op/{op}/program:
    get:
      operationId: program
      summary: The whole program of one operation, exactly as it is run
      parameters:
        - schema:
            default: json
            type: string
            enum:
              - json
              - text
          in: query
          name: format
          required: false
        - schema:
            type: string
            enum:
              - pred
              - add
              - sub
              - mult
              - div
              - mod
              - lt
              - eq
              - pow
              - log
              - logceil
              - log2
              - sqrt
              - root
              - and
              - or
              - xor
              - length
              - not
              - shl
              - shr
              - concat
              - fib
              - fact
              - fibinv
              - factinv
              - gcd
              - rule30
              - rule110
              - tower
              - logstar
              - ackermann
              - exp
          example: mult
          in: path
          name: op
          required: true
      responses:
        "200":
          description: The program, or with format=text its listing.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Program"
            text/plain:
              schema:
                type: string
        "400":
          description: invalid_request
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "404":
          description: unknown_operation
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "503":
          description: not_ready, busy, worker_failed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /batch:
    post:
      operationId: batch
      summary: Run many queries
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                queries:
                  type: array
                  items:
                    type: object
                    required:
                      - op
                      - x
                    properties:
                      op:
                        type: string
                      x:
                        type:
                          - string
                          - integer
                        description: A natural number, spelled like 1234, 1_234, 0x4d2, 1e6 or 2^64-1.
                      y:
                        type:
                          - string
                          - integer
                        description: A natural number, spelled like 1234, 1_234, 0x4d2, 1e6 or 2^64-1.
              required:
                - queries
              additionalProperties: false
            example:
              queries:
                - op: mult
                  x: "12"
                  y: "34"
      responses:
        "200":
          description: An answer or a problem for each query, in order.
          content:
            application/json:
              schema:
                type: object
                properties:
                  results:
                    type: array
                    items:
                      anyOf:
                        - $ref: "#/components/schemas/Answer"
                        - type: object
                          properties:
                            error:
                              $ref: "#/components/schemas/Problem"
                          required:
                            - error
                required:
                  - results
        "400":
          description: invalid_request, invalid_operand
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: too_large
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "415":
          description: unsupported_encoding
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "503":
          description: not_ready, busy
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /eval:
    post:
      operationId: evaluate
      summary: Compose an expression into one procedure and run it
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                expr:
                  type: string
                operands:
                  type: object
                  additionalProperties:
                    type:
                      - string
                      - integer
                    description: A natural number, spelled like 1234, 1_234, 0x4d2, 1e6 or 2^64-1.
                N:
                  type:
                    - string
                    - integer
                  description: The reference integer; the service's own by default.
                d:
                  type:
                    - string
                    - integer
                  description: Operands are below N^d.
                form:
                  type: string
                  enum:
                    - procedure
                    - expression
                method:
                  description: With paper, products and quotients are computed as in the paper.
                  type: string
                  enum:
                    - shortest
                    - paper
                root:
                  type:
                    - string
                    - integer
                  description: The preprocessing takes O(N^(1/root)).
                maxInstructions:
                  type:
                    - string
                    - integer
                  description: The budget, preprocessing included.
                program:
                  description: Adds the whole program to the answer.
                  type: boolean
              required:
                - expr
              additionalProperties: false
            example:
              expr: sqrt(x*x + y*y)
              operands:
                x: "3"
                y: "4"
      responses:
        "200":
          description: The result, or overflow.
          content:
            application/json:
              schema:
                type: object
                properties:
                  expr:
                    type: string
                  operands:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      type: string
                      pattern: ^\d+$
                  status:
                    type: string
                    enum:
                      - ok
                      - overflow
                  result:
                    anyOf:
                      - type: string
                        pattern: ^\d+$
                      - type: "null"
                    description: Null on overflow.
                  instructions:
                    type: object
                    properties:
                      total:
                        type: integer
                        minimum: 0
                      bound:
                        type: integer
                        minimum: 0
                        description: The procedure's longest path.
                      byOpcode:
                        type: object
                        propertyNames:
                          type: string
                          enum:
                            - Cst
                            - Move
                            - Store
                            - Load
                            - Jzero
                            - Add
                            - GetN
                            - Input
                            - Output
                            - Halt
                            - Div
                            - Mod
                        additionalProperties:
                          type: integer
                          minimum: 0
                        description: Executed instructions; zeros may be left out.
                    required:
                      - total
                      - bound
                      - byOpcode
                  machine:
                    type: object
                    properties:
                      N:
                        type: integer
                        minimum: 0
                      d:
                        type: integer
                        minimum: 0
                    required:
                      - N
                      - d
                  program:
                    $ref: "#/components/schemas/Program"
                  expression:
                    description: "With program, in expression form: the procedure as a formula."
                    type: string
                required:
                  - expr
                  - operands
                  - status
                  - result
                  - instructions
                  - machine
        "400":
          description: invalid_request, invalid_operand, syntax_error
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: too_large
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "415":
          description: unsupported_encoding
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "422":
          description: undefined, budget_exceeded, operand_out_of_range
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: rate_limited
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "503":
          description: busy, worker_failed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /run:
    post:
      operationId: run
      summary: Run a program, and count what it costs
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                language:
                  description: Left out, it is recognised from the source.
                  type: string
                  enum:
                    - script
                    - listing
                    - javascript
                    - textbook
                source:
                  type: string
                call:
                  description: A top-level function of a javascript source, to be called.
                  type: string
                arguments:
                  description: "Its arguments: integers, booleans, null, arrays and objects."
                  type: array
                  items: {}
                N:
                  type:
                    - string
                    - integer
                  description: The reference integer; the service's own by default.
                input:
                  type: array
                  items:
                    type:
                      - string
                      - integer
                    description: A natural number, spelled like 1234, 1_234, 0x4d2, 1e6 or 2^64-1.
                c:
                  type:
                    - string
                    - integer
                  description: Values and indexes are below c * N. 16 by default.
                d:
                  type:
                    - string
                    - integer
                  description: Lets a script or a listing store any value below N^d.
                root:
                  type:
                    - string
                    - integer
                  description: Above 1, the set-up takes O(N^(1/root)), on RAM(+, div, mod).
                power:
                  type:
                    - string
                    - integer
                  description: Above 1, values, addresses and tables are sized by N^power.
                maxInstructions:
                  type:
                    - string
                    - integer
                  description: The budget, preprocessing included.
                program:
                  description: Adds the whole program to the answer.
                  type: boolean
              required:
                - source
              additionalProperties: false
            example:
              language: script
              source: output(read() * read());
              N: 100
              input:
                - 12
                - 34
      responses:
        "200":
          description: The outputs and the counts.
          content:
            application/json:
              schema:
                type: object
                properties:
                  language:
                    type: string
                    enum:
                      - script
                      - listing
                      - javascript
                      - textbook
                  output:
                    type: array
                    items:
                      type: string
                    description: In javascript one line for each console.log, and otherwise decimal
                      numbers.
                  result:
                    description: What the called function returned, as JSON.stringify has it.
                  resultText:
                    description: "The same where JSON has no such value: undefined, Infinity,
                      -Infinity."
                    type: string
                  instructions:
                    type: object
                    properties:
                      own:
                        type: integer
                        minimum: 0
                        description: "The program's own code: total - setup."
                      setup:
                        type: integer
                        minimum: 0
                        description: The preprocessing's share.
                      total:
                        type: integer
                        minimum: 0
                      source:
                        description: "For listing and textbook: the source instructions executed, each
                          counted 1."
                        type: integer
                        minimum: 0
                      byOpcode:
                        type: object
                        propertyNames:
                          type: string
                          enum:
                            - Cst
                            - Move
                            - Store
                            - Load
                            - Jzero
                            - Add
                            - GetN
                            - Input
                            - Output
                            - Halt
                            - Div
                            - Mod
                        additionalProperties:
                          type: integer
                          minimum: 0
                        description: Executed instructions; zeros may be left out.
                      byLine:
                        type: object
                        propertyNames:
                          type: string
                          pattern: ^\d+$
                        additionalProperties:
                          type: integer
                          minimum: 0
                        description: By source line; they add up to own.
                    required:
                      - own
                      - setup
                      - total
                      - byOpcode
                      - byLine
                  lag:
                    description: "With source: the most instructions that one of those can take, for
                      any N."
                    anyOf:
                      - type: integer
                        minimum: 0
                      - type: "null"
                  cellsRead:
                    type: integer
                    minimum: 0
                    description: How many of the input's numbers were read, each counted once.
                  delays:
                    type: array
                    items:
                      type: integer
                      minimum: 0
                    description: Instructions from the previous Output, or the start, through each
                      Output.
                  finalDelay:
                    type: integer
                    minimum: 0
                    description: From the last output, or the start, through the end.
                  delayBound:
                    anyOf:
                      - type: integer
                        minimum: 0
                      - type: "null"
                    description: The longest path from an output to the next or to the end, for
                      every N and input. Null if there is none.
                  space:
                    type: integer
                    minimum: 0
                    description: The distinct registers written.
                  spaceAfterFirstOutput:
                    type: integer
                    minimum: 0
                    description: Those that were first written after the first output had begun.
                  warnings:
                    type: array
                    items:
                      type: object
                      properties:
                        line:
                          type: integer
                          minimum: 0
                        detail:
                          type: string
                        about:
                          type: string
                          enum:
                            - delayBound
                      required:
                        - line
                        - detail
                    description: What is no error, but likely a mistake. The one about delayBound
                      names the loop that need not output.
                  notes:
                    description: What to know of the language, such as how a script's / rounds.
                    type: array
                    items:
                      type: string
                  program:
                    $ref: "#/components/schemas/Program"
                  tape:
                    description: "With program: the words that the RAM wrote, and its input up to
                      the last word read."
                    type: object
                    properties:
                      input:
                        type: array
                        items:
                          type: integer
                          minimum: 0
                      output:
                        type: array
                        items:
                          type: integer
                          minimum: 0
                    required:
                      - input
                      - output
                required:
                  - language
                  - output
                  - instructions
                  - cellsRead
                  - delays
                  - finalDelay
                  - delayBound
                  - space
                  - spaceAfterFirstOutput
                  - warnings
        "400":
          description: invalid_request, invalid_operand, syntax_error
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: too_large
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "415":
          description: unsupported_encoding
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "422":
          description: undefined, budget_exceeded, register_bound, input_exhausted,
            not_an_integer, thrown
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: rate_limited
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "503":
          description: busy, worker_failed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /scale:
    post:
      operationId: scale
      summary: Run a program over a range of N, and fit the growth of its counts
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                language:
                  description: Left out, it is recognised from the source.
                  type: string
                  enum:
                    - script
                    - listing
                    - javascript
                    - textbook
                source:
                  type: string
                call:
                  description: A top-level function of a javascript source, to be called.
                  type: string
                c:
                  type:
                    - string
                    - integer
                  description: Values and indexes are below c * N. 16 by default.
                d:
                  type:
                    - string
                    - integer
                  description: Lets a script or a listing store any value below N^d.
                root:
                  type:
                    - string
                    - integer
                  description: Above 1, the set-up takes O(N^(1/root)), on RAM(+, div, mod).
                power:
                  type:
                    - string
                    - integer
                  description: Above 1, values, addresses and tables are sized by N^power.
                maxInstructions:
                  type:
                    - string
                    - integer
                  description: The budget of all the runs together, their set-ups included.
                generate:
                  description: "The arguments, or without call the input tape, such as: sorted(N),
                    random(N)"
                  type: string
                sizes:
                  description: The values of N. Left out, N doubles until the budget is spent.
                  type: array
                  items:
                    type:
                      - string
                      - integer
                    description: A value of N.
                seed:
                  type:
                    - string
                    - integer
                  description: Of the random inputs; 1 by default.
              required:
                - source
              additionalProperties: false
            example:
              source: |-
                let most = 0;
                for (let i = 0; i != N; i++) {
                  const x = read();
                  if (x > most) most = x;
                }
                output(most);
              generate: array(N)
              sizes:
                - 256
                - 1024
                - 4096
                - 16384
      responses:
        "200":
          description: The points and their growth.
          content:
            application/json:
              schema:
                type: object
                properties:
                  language:
                    type: string
                    enum:
                      - script
                      - listing
                      - javascript
                      - textbook
                  delayBound:
                    anyOf:
                      - type: integer
                        minimum: 0
                      - type: "null"
                    description: The longest path from an output to the next or to the end, for
                      every N and input. Null if there is none.
                  warnings:
                    type: array
                    items:
                      type: object
                      properties:
                        line:
                          type: integer
                          minimum: 0
                        detail:
                          type: string
                        about:
                          type: string
                          enum:
                            - delayBound
                      required:
                        - line
                        - detail
                    description: What is no error, but likely a mistake. The one about delayBound
                      names the loop that need not output.
                  notes:
                    description: What to know of the language, such as how a script's / rounds.
                    type: array
                    items:
                      type: string
                  points:
                    type: array
                    items:
                      type: object
                      properties:
                        own:
                          type: integer
                          minimum: 0
                        setup:
                          type: integer
                          minimum: 0
                        maxDelay:
                          type: integer
                          minimum: 0
                        space:
                          type: integer
                          minimum: 0
                        spaceAfterFirstOutput:
                          type: integer
                          minimum: 0
                        N:
                          type: integer
                          minimum: 0
                        total:
                          type: integer
                          minimum: 0
                      required:
                        - own
                        - setup
                        - maxDelay
                        - space
                        - spaceAfterFirstOutput
                        - N
                        - total
                    description: own is total less setup. maxDelay is the longest delay after the
                      first output, finalDelay included.
                  growth:
                    type: object
                    properties:
                      own:
                        type: string
                        enum:
                          - "1"
                          - log N
                          - sqrt N
                          - N
                          - N log N
                          - N^2
                          - N^3
                          - unclear
                      setup:
                        type: string
                        enum:
                          - "1"
                          - log N
                          - sqrt N
                          - N
                          - N log N
                          - N^2
                          - N^3
                          - unclear
                      maxDelay:
                        type: string
                        enum:
                          - "1"
                          - log N
                          - sqrt N
                          - N
                          - N log N
                          - N^2
                          - N^3
                          - unclear
                      space:
                        type: string
                        enum:
                          - "1"
                          - log N
                          - sqrt N
                          - N
                          - N log N
                          - N^2
                          - N^3
                          - unclear
                      spaceAfterFirstOutput:
                        type: string
                        enum:
                          - "1"
                          - log N
                          - sqrt N
                          - N
                          - N log N
                          - N^2
                          - N^3
                          - unclear
                    required:
                      - own
                      - setup
                      - maxDelay
                      - space
                      - spaceAfterFirstOutput
                  fits:
                    type: object
                    properties:
                      own:
                        anyOf:
                          - $ref: "#/components/schemas/Fit"
                          - type: "null"
                      setup:
                        anyOf:
                          - $ref: "#/components/schemas/Fit"
                          - type: "null"
                      maxDelay:
                        anyOf:
                          - $ref: "#/components/schemas/Fit"
                          - type: "null"
                      space:
                        anyOf:
                          - $ref: "#/components/schemas/Fit"
                          - type: "null"
                      spaceAfterFirstOutput:
                        anyOf:
                          - $ref: "#/components/schemas/Fit"
                          - type: "null"
                    required:
                      - own
                      - setup
                      - maxDelay
                      - space
                      - spaceAfterFirstOutput
                    description: Null where the growth is unclear.
                  lines:
                    type: array
                    items:
                      type: object
                      properties:
                        line:
                          type: integer
                          minimum: 0
                        growth:
                          type: string
                          enum:
                            - "1"
                            - log N
                            - sqrt N
                            - N
                            - N log N
                            - N^2
                            - N^3
                            - unclear
                        fit:
                          anyOf:
                            - $ref: "#/components/schemas/Fit"
                            - type: "null"
                        count:
                          type: integer
                          minimum: 0
                          description: At the largest N.
                      required:
                        - line
                        - growth
                        - fit
                        - count
                    description: The source lines whose cost grows fastest.
                  instructions:
                    type: integer
                    minimum: 0
                    description: Executed by the whole sweep.
                  stopped:
                    description: "Without sizes: why it went no further."
                    type: object
                    properties:
                      code:
                        type: string
                        enum:
                          - invalid_operand
                          - invalid_request
                          - syntax_error
                          - unknown_operation
                          - not_found
                          - method_not_allowed
                          - timeout
                          - precondition_failed
                          - too_large
                          - unsupported_encoding
                          - range_not_satisfiable
                          - operand_out_of_range
                          - undefined
                          - budget_exceeded
                          - register_bound
                          - input_exhausted
                          - not_an_integer
                          - thrown
                          - rate_limited
                          - internal_error
                          - not_ready
                          - busy
                          - worker_failed
                      detail:
                        type: string
                        description: What to change.
                      line:
                        type: integer
                        minimum: 0
                      N:
                        type: integer
                        minimum: 0
                    required:
                      - code
                      - detail
                      - N
                  caveat:
                    type: string
                required:
                  - language
                  - delayBound
                  - warnings
                  - points
                  - growth
                  - fits
                  - lines
                  - instructions
                  - caveat
        "400":
          description: invalid_request, invalid_operand, syntax_error
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "413":
          description: too_large
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "415":
          description: unsupported_encoding
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "422":
          description: undefined, budget_exceeded, register_bound, input_exhausted,
            not_an_integer, thrown
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "429":
          description: rate_limited
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
        "503":
          description: busy, worker_failed
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /healthz:
    get:
      operationId: alive
      summary: Whether the process is alive
      responses:
        "200":
          description: It is.
          content:
            application/json:
              schema:
                type: object
                properties:
                  status:
                    type: string
                    enum:
                      - ok
                required:
                  - status
  /readyz:
    get:
      operationId: ready
      summary: Whether the tables are built, or else how far they are
      responses:
        "200":
          description: They are.
          content:
            application/json:
              schema:
                type: object
                properties:
                  status:
                    type: string
                    enum:
                      - ready
                required:
                  - status
        "503":
          description: not_ready
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /machine:
    get:
      operationId: machine
      summary: The machine and its tables
      responses:
        "200":
          description: The settings and the preprocessing.
          content:
            application/json:
              schema:
                type: object
                properties:
                  N:
                    type: integer
                    minimum: 0
                  d:
                    type: integer
                    minimum: 0
                  form:
                    type: string
                    enum:
                      - procedure
                      - expression
                  method:
                    type: string
                    enum:
                      - shortest
                      - paper
                  root:
                    type: integer
                    minimum: 0
                  operandLimit:
                    type: string
                    pattern: ^\d+$
                    description: N^d.
                  primitives:
                    type: array
                    items:
                      type: string
                      enum:
                        - Add
                        - Div
                        - Mod
                  registers:
                    type: object
                    properties:
                      perN:
                        type: integer
                        minimum: 0
                      fixed:
                        type: integer
                        minimum: 0
                    required:
                      - perN
                      - fixed
                    description: Values and addresses stay below perN * N + fixed.
                  preprocessingBound:
                    type: object
                    properties:
                      perN:
                        type: integer
                        minimum: 0
                      fixed:
                        type: integer
                        minimum: 0
                    required:
                      - perN
                      - fixed
                    description: For every N, the preprocessing takes at most perN * N + fixed
                      instructions.
                  preprocessing:
                    type: object
                    properties:
                      instructions:
                        type: integer
                        minimum: 0
                      milliseconds:
                        type: number
                      tables:
                        type: array
                        items:
                          type: object
                          properties:
                            name:
                              type: string
                            summary:
                              type: string
                            cells:
                              type: integer
                              minimum: 0
                            instructions:
                              type: integer
                              minimum: 0
                            usedBy:
                              type: array
                              items:
                                type: string
                          required:
                            - name
                            - summary
                            - cells
                            - instructions
                            - usedBy
                    required:
                      - instructions
                      - milliseconds
                      - tables
                required:
                  - N
                  - d
                  - form
                  - method
                  - root
                  - operandLimit
                  - primitives
                  - registers
                  - preprocessingBound
                  - preprocessing
        "503":
          description: not_ready
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
security: []
servers:
  - url: .
