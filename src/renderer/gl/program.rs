//! Shaders, programs and their uniforms.

use std::fmt;

use glow::HasContext;
use nalgebra_glm::{Mat4, Vec3};
use rustc_hash::FxHashMap;

use super::context::name_or_invalid;
use super::{Gl, Primitive};

/// Matrices are stored by columns, as GL expects, so they are never transposed on upload.
const TRANSPOSE: bool = false;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum ShaderStage {
    Vertex = glow::VERTEX_SHADER,
    Geometry = glow::GEOMETRY_SHADER,
    Fragment = glow::FRAGMENT_SHADER,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GlslType(u32);

impl GlslType {
    pub const BOOL: Self = Self(glow::BOOL);
    pub const INT: Self = Self(glow::INT);
    pub const UINT: Self = Self(glow::UNSIGNED_INT);
    pub const FLOAT: Self = Self(glow::FLOAT);
    pub const VEC2: Self = Self(glow::FLOAT_VEC2);
    pub const VEC3: Self = Self(glow::FLOAT_VEC3);
    pub const VEC4: Self = Self(glow::FLOAT_VEC4);
    pub const MAT4: Self = Self(glow::FLOAT_MAT4);
    pub const SAMPLER_2D: Self = Self(glow::SAMPLER_2D);
    pub const SAMPLER_2D_SHADOW: Self = Self(glow::SAMPLER_2D_SHADOW);
    pub const SAMPLER_3D: Self = Self(glow::SAMPLER_3D);
    pub const USAMPLER_BUFFER: Self = Self(glow::UNSIGNED_INT_SAMPLER_BUFFER);
    pub const SAMPLER_2D_ARRAY: Self = Self(glow::SAMPLER_2D_ARRAY);

    /// Returns whether this is any of GL's sampler types, whose codes lie in these four ranges.
    pub fn is_sampler(self) -> bool {
        matches!(
            self.0,
            glow::SAMPLER_1D..=glow::SAMPLER_2D_RECT_SHADOW
                | glow::SAMPLER_1D_ARRAY..=glow::SAMPLER_CUBE_SHADOW
                | glow::INT_SAMPLER_1D..=glow::UNSIGNED_INT_SAMPLER_BUFFER
                | glow::SAMPLER_2D_MULTISAMPLE..=glow::UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY
        )
    }
}

impl fmt::Display for GlslType {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self.0 {
            glow::BOOL => "bool",
            glow::INT => "int",
            glow::INT_VEC2 => "ivec2",
            glow::INT_VEC3 => "ivec3",
            glow::INT_VEC4 => "ivec4",
            glow::UNSIGNED_INT => "uint",
            glow::UNSIGNED_INT_VEC2 => "uvec2",
            glow::UNSIGNED_INT_VEC3 => "uvec3",
            glow::UNSIGNED_INT_VEC4 => "uvec4",
            glow::FLOAT => "float",
            glow::FLOAT_VEC2 => "vec2",
            glow::FLOAT_VEC3 => "vec3",
            glow::FLOAT_VEC4 => "vec4",
            glow::FLOAT_MAT2 => "mat2",
            glow::FLOAT_MAT3 => "mat3",
            glow::FLOAT_MAT4 => "mat4",
            glow::SAMPLER_2D => "sampler2D",
            glow::SAMPLER_2D_SHADOW => "sampler2DShadow",
            glow::SAMPLER_3D => "sampler3D",
            glow::SAMPLER_CUBE => "samplerCube",
            glow::SAMPLER_2D_ARRAY => "sampler2DArray",
            glow::UNSIGNED_INT_SAMPLER_BUFFER => "usamplerBuffer",
            other => return write!(out, "GL type {other:#x}"),
        })
    }
}

/// An attribute or uniform that the linker kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ActiveVariable {
    pub name: String,
    pub kind: GlslType,
    pub location: u32,
    /// The number of elements, which is above 1 only for an array.
    pub length: usize,
}

/// A uniform block that the linker kept.
pub struct ActiveBlock {
    pub name: String,
    pub bytes: usize,
}

/// The value of a uniform. The variants with plural names are for arrays.
#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Int(i32),
    Uint(u32),
    Float(f32),
    Vec2([f32; 2]),
    Vec3(Vec3),
    Vec4([f32; 4]),
    Mat4(&'a Mat4),
    Ints(&'a [i32]),
    Vec2s(&'a [[f32; 2]]),
    Vec3s(&'a [[f32; 3]]),
    Mat4s(&'a [[[f32; 4]; 4]]),
}

pub struct Shader {
    gl: Gl,
    name: glow::Shader,
}

impl Shader {
    /// Hands `source` to the driver byte for byte. The error is the driver's log.
    pub fn compile(gl: &Gl, stage: ShaderStage, source: &[u8]) -> Result<Self, String> {
        let api = gl.api();
        let length = i32::try_from(source.len()).map_err(|error| error.to_string())?;
        // Some drivers read up to a NUL when the length is 0, so one is appended. That case arises
        // because a file can be empty for a moment while an editor saves it.
        let source = [source, b"\0"].concat();
        // SAFETY: one string is passed, with a length inside it.
        unsafe {
            let shader = Self {
                gl: gl.clone(),
                name: name_or_invalid(api.create_shader(stage as u32), glow::NativeShader),
            };
            (gl.extra_functions().shader_source)(shader.name.0.get(), 1, &source.as_ptr(), &length);
            api.compile_shader(shader.name);
            if api.get_shader_compile_status(shader.name) {
                Ok(shader)
            } else {
                Err(readable(api.get_shader_info_log(shader.name)))
            }
        }
    }

    /// Returns the source that the driver holds, as `glGetShaderSource` gives it.
    #[cfg(test)]
    pub fn source(&self) -> Vec<u8> {
        const MAX_SOURCE_BYTES: usize = 1024 * 1024;
        let mut bytes = vec![0; MAX_SOURCE_BYTES];
        let mut length = 0;
        // SAFETY: the size passed is the buffer's.
        unsafe {
            (self.gl.extra_functions().get_shader_source)(
                self.name.0.get(),
                bytes.len() as i32,
                &mut length,
                bytes.as_mut_ptr(),
            )
        };
        bytes.truncate(length as usize);
        bytes
    }
}

impl Drop for Shader {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_shader(self.name) }
    }
}

/// Makes a driver's log valid UTF-8. glow does not check the log, which may quote invalid bytes
/// from a shader's source.
fn readable(log: String) -> String {
    String::from_utf8_lossy(log.as_bytes()).into_owned()
}

pub struct LinkedProgram {
    gl: Gl,
    name: glow::Program,
    uniforms: FxHashMap<String, ActiveVariable>,
    #[cfg(test)]
    pub shaders: Vec<Shader>,
}

impl LinkedProgram {
    /// Links `shaders`. An attribute with no `layout` of its own gets the location of its name in
    /// `attributes`. The error is the driver's log.
    pub fn link<'a>(
        gl: &Gl,
        label: &str,
        shaders: Vec<Shader>,
        attributes: impl Iterator<Item = &'a str>,
    ) -> Result<Self, String> {
        let api = gl.api();
        // SAFETY: glow makes the strings and sizes the buffers.
        unsafe {
            let name = name_or_invalid(api.create_program(), glow::NativeProgram);
            gl.label(glow::PROGRAM, name.0, label);
            for shader in &shaders {
                api.attach_shader(name, shader.name);
            }
            for (location, attribute) in (0..).zip(attributes) {
                api.bind_attrib_location(name, location, attribute);
            }
            api.link_program(name);
            let mut program = Self {
                gl: gl.clone(),
                name,
                uniforms: FxHashMap::default(),
                #[cfg(test)]
                shaders,
            };
            if !api.get_program_link_status(name) {
                return Err(readable(api.get_program_info_log(name)));
            }
            for index in 0..api.get_active_uniforms(name) {
                let Some(uniform) = api.get_active_uniform(name, index) else { continue };
                // Members of uniform blocks have no location.
                let Some(location) = api.get_uniform_location(name, &uniform.name) else {
                    continue;
                };
                // GL reports an array under the name of its first element.
                let name = uniform.name.trim_end_matches("[0]").to_owned();
                let kind = GlslType(uniform.utype);
                let length = uniform.size as usize;
                program.uniforms.insert(
                    name.clone(),
                    ActiveVariable { name, kind, location: location.0, length },
                );
            }
            Ok(program)
        }
    }

    pub fn uniform(&self, name: &str) -> Option<&ActiveVariable> {
        self.uniforms.get(name)
    }

    pub fn uniforms(&self) -> impl Iterator<Item = &ActiveVariable> {
        self.uniforms.values()
    }

    pub fn attributes(&self) -> Vec<ActiveVariable> {
        let api = self.gl.api();
        // SAFETY: glow makes the strings and sizes the buffers.
        let attribute = |index| unsafe {
            let glow::ActiveAttribute { size, atype, name } =
                api.get_active_attribute(self.name, index)?;
            // Built-ins such as gl_VertexID have no location.
            let location = api.get_attrib_location(self.name, &name)?;
            Some(ActiveVariable { name, kind: GlslType(atype), location, length: size as usize })
        };
        // SAFETY: no pointers are passed.
        let count = unsafe { api.get_active_attributes(self.name) };
        (0..count).filter_map(attribute).collect()
    }

    /// Lists the program's uniform blocks, in the order of their indices.
    pub fn active_blocks(&self) -> Vec<ActiveBlock> {
        let api = self.gl.api();
        let mut blocks = Vec::new();
        // SAFETY: glow sizes the buffers, and each parameter is a single value.
        unsafe {
            let count = api.get_program_parameter_i32(self.name, glow::ACTIVE_UNIFORM_BLOCKS);
            for index in 0..count as u32 {
                let name = api.get_active_uniform_block_name(self.name, index);
                let bytes = api.get_active_uniform_block_parameter_i32(
                    self.name,
                    index,
                    glow::UNIFORM_BLOCK_DATA_SIZE,
                );
                blocks.push(ActiveBlock { name, bytes: bytes as usize });
            }
        }
        blocks
    }

    /// Returns whether the geometry shader's input is `primitive`. The program must have one.
    pub fn geometry_takes(&self, primitive: Primitive) -> bool {
        // SAFETY: the parameter is a single value.
        let input = unsafe {
            self.gl.api().get_program_parameter_i32(self.name, glow::GEOMETRY_INPUT_TYPE)
        };
        input as u32 == primitive as u32
    }

    pub fn set_block_binding(&self, index: u32, binding: u32) {
        // SAFETY: no pointers are passed.
        unsafe { self.gl.api().uniform_block_binding(self.name, index, binding) }
    }

    pub fn bind(&self) {
        // SAFETY: no pointers are passed.
        unsafe { self.gl.api().use_program(Some(self.name)) }
    }

    /// Sets a uniform of this program, which must be bound. A uniform that the program lacks, or
    /// declares with another type, is skipped, because a shader pack's mistake must not become a GL
    /// error. An array is cut to the length that the program declares.
    pub fn set(&self, name: &str, value: Value) {
        let Some(&ActiveVariable { kind, location, length, .. }) = self.uniforms.get(name) else {
            return;
        };
        let api = self.gl.api();
        let location = glow::NativeUniformLocation(location);
        let location = Some(&location);
        // SAFETY: each pointer and its count come from one slice.
        unsafe {
            match (value, kind) {
                (Value::Int(value), _)
                    if matches!(kind, GlslType::INT | GlslType::BOOL) || kind.is_sampler() =>
                {
                    api.uniform_1_i32(location, value)
                }
                (Value::Uint(value), GlslType::UINT) => api.uniform_1_u32(location, value),
                (Value::Float(value), GlslType::FLOAT) => api.uniform_1_f32(location, value),
                (Value::Vec2(vector), GlslType::VEC2) => api.uniform_2_f32_slice(location, &vector),
                (Value::Vec3(vector), GlslType::VEC3) => {
                    api.uniform_3_f32_slice(location, vector.as_slice())
                }
                (Value::Vec4(vector), GlslType::VEC4) => api.uniform_4_f32_slice(location, &vector),
                (Value::Mat4(matrix), GlslType::MAT4) => {
                    api.uniform_matrix_4_f32_slice(location, TRANSPOSE, matrix.as_slice())
                }
                (Value::Ints(values), _) if kind == GlslType::INT || kind.is_sampler() => {
                    api.uniform_1_i32_slice(location, at_most(length, values))
                }
                (Value::Vec3s(vectors), GlslType::VEC3) => {
                    api.uniform_3_f32_slice(location, at_most(length, vectors).as_flattened())
                }
                (Value::Vec2s(vectors), GlslType::VEC2) => {
                    api.uniform_2_f32_slice(location, at_most(length, vectors).as_flattened())
                }
                (Value::Mat4s(matrices), GlslType::MAT4) => {
                    let columns = at_most(length, matrices).as_flattened();
                    api.uniform_matrix_4_f32_slice(location, TRANSPOSE, columns.as_flattened())
                }
                _ => {}
            }
        }
    }
}

fn at_most<T>(length: usize, values: &[T]) -> &[T] {
    &values[..length.min(values.len())]
}

impl Drop for LinkedProgram {
    fn drop(&mut self) {
        // SAFETY: this wrapper owns the object, and it is not used again.
        unsafe { self.gl.api().delete_program(self.name) }
    }
}
