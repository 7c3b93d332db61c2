#version 330 core
// Leaves: as chunk.frag, but clear texels are dropped.

uniform sampler2DArray u_texture_array_0;
uniform float u_fog_density; // the distance at which the fade starts
uniform float u_fog_end, u_fog_max_opacity, u_haze;
uniform vec3 u_sky_horizon;
uniform vec4 u_sky_glow;

in vec3 uv, position;
in float sunset;
in float face_v;
centroid in vec3 light, tint;

layout(location = 0) out vec4 frag_color;

void main() {
    float v = uv.y - trunc(clamp(face_v, -1.0, 1.0)) * fwidth(uv.y);
    vec4 texel = textureGrad(u_texture_array_0, vec3(uv.x, v, uv.z), dFdx(uv.xy), dFdy(uv.xy));
    if (texel.a < 0.5) discard;
    vec3 color = texel.rgb * (light + tint * clamp((texel.g - texel.r) * 16.0, 0.0, 1.0));
    float depth = dot(position, position) * u_haze * u_haze;
    vec3 haze_color = mix(u_sky_horizon, u_sky_glow.rgb, sunset);
    color = mix(color, haze_color, u_fog_max_opacity * depth / (1.0 + depth));
    float left = 1.0 - smoothstep(u_fog_density, u_fog_end, length(position.xz));
    // The engine blends the sky in underneath, as far as this is less than 1.
    frag_color = vec4(color * left, left);
}
